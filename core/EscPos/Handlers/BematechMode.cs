namespace VirtualPrinter.EscPos;

/// <summary>GS F9, which switches between ESC/POS and Bematech's own commands, and that mode's resets and code pages.</summary>
internal static class BematechMode
{
    // Bematech's numbers for its code pages
    private const byte Cp850 = 2;
    private const byte Cp437 = 3;
    private const byte Cp858 = 5;

    private enum Function
    {
        Return = 0x1F,
        Select = ' ',
        Information = '\'',
        SelectAndSave = '5',
        SavePage = '7',
        SendMode = 'C',
    }

    // GS F9 function n
    public static void Setup(EscPosInterpreter printer, ReadOnlySpan<byte> command)
    {
        const int Bema = 0;
        const int EscPos = 1;
        var mode = printer.Settings.Bematech ?? new();
        var value = command[3];
        switch ((Function)command[2])
        {
            case Function.Select when printer.TryChoice(value, last: EscPos, out var set):
                Switch(printer, mode with { IsOn = set == Bema });
                break;
            case Function.SelectAndSave when printer.TryChoice(value, last: EscPos, out var set):
                Switch(printer, mode with { IsOn = set == Bema, IsSavedOn = set == Bema });
                break;
            case Function.Return:
                Switch(printer, mode with { IsOn = mode.IsSavedOn });
                break;
            case Function.SavePage when printer.Require(PageName(value) is not null, value):
                printer.Settings = printer.Settings with { Bematech = mode with { SavedPage = value } };
                if (mode.IsOn)
                    SelectPage(printer, value);
                printer.Explain($"Bematech's mode starts in {PageName(value)}");
                break;
            case Function.Information or Function.SendMode:
                Unanswered(printer, command);
                break;
        }
    }

    public static void Initialise(EscPosInterpreter printer, ReadOnlySpan<byte> command)
    {
        var mode = printer.Settings.Bematech ?? new();
        ControlCommands.Initialise(printer, command);
        Start(printer, mode);
        printer.Explain($"Initialise");
    }

    // GS F8 F
    public static void Reset(EscPosInterpreter printer, ReadOnlySpan<byte> _)
    {
        var mode = printer.Settings.Bematech ?? new();
        ControlCommands.Restart(printer);
        Start(printer, mode with { IsOn = mode.IsSavedOn });
    }

    // ESC t n
    public static void CodePage(EscPosInterpreter printer, ReadOnlySpan<byte> command) => SelectPage(printer, command[2]);

    // ESC R n
    public static void Country(EscPosInterpreter printer, ReadOnlySpan<byte> command)
    {
        const byte LastCountry = 12;
        var country = command[2];
        var page = country switch
        {
            0 => Cp437,
            LastCountry => Cp850,
            _ => Cp858,
        };
        if (printer.Require(country <= LastCountry, country))
            SelectPage(printer, page);
    }

    public static void Unanswered(EscPosInterpreter printer, ReadOnlySpan<byte> command) =>
        printer.Unanswered($"No profile answers Bematech's {Mnemonics.Spell(command)}.");

    private static void Switch(EscPosInterpreter printer, BematechSettings mode)
    {
        if (printer.InPageMode)
        {
            printer.Report(Problem.WrongMode, "The command set does not change in page mode.");
            return;
        }

        if (mode.IsOn)
            printer.Report(Problem.NotOnModel, $"{printer.Profile.Name} has no Bematech mode. What follows is read as ESC/Bema.");
        Start(printer, mode);
        printer.Explain($"Read what follows as {(mode.IsOn ? "ESC/Bema, Bematech's own commands" : "ESC/POS")}");
    }

    /// <summary>Either command set starts from its own defaults.</summary>
    private static void Start(EscPosInterpreter printer, BematechSettings mode)
    {
        printer.Settings = printer.Profile.PowerOn with { Bematech = mode with { CarriageReturnFeeds = false, TallLine = false } };
        if (!mode.IsOn)
            return;
        var sixthOfInch = (int)Math.Round(printer.Profile.Dpi / 6.0);
        printer.Settings = printer.Settings with { LineSpacingDots = sixthOfInch };
        SelectPage(printer, mode.SavedPage ?? Cp850);
    }

    private static void SelectPage(EscPosInterpreter printer, byte number)
    {
        if (PageName(number) is not { } name)
        {
            printer.Refuse(number);
            return;
        }

        var settings = printer.Settings with { Utf8 = false, MultiByteOn = false };
        printer.Settings = name switch
        {
            CodePages.Utf8 => settings with { Utf8 = true },
            "big5" or CodePages.ShiftJis or CodePages.Gbk => settings with { MultiByte = name, MultiByteOn = true },
            _ => settings with { CodePage = name },
        };
        printer.Explain($"Code page {number}: {name}");
    }

    /// <summary>A number may also be sent with 48 added.</summary>
    private static string? PageName(byte number) =>
        (number >= '0' ? number - '0' : number) switch
        {
            Cp850 => "cp850",
            Cp437 => "cp437",
            4 => "cp860",
            Cp858 => "cp858",
            6 => "cp866",
            7 => "cp864",
            8 => CodePages.Utf8,
            9 => "big5",
            11 => CodePages.ShiftJis,
            12 or 14 => CodePages.Gbk,
            21 => "cp862",
            _ => null,
        };
}
