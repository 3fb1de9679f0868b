namespace VirtualPrinter.EscPos;

/// <summary>Text, and the commands that say which character a byte is.</summary>
internal static class TextCommands
{
    public static void Print(EscPosInterpreter printer, ReadOnlySpan<byte> command)
    {
        printer.FillLine();
        if (printer.Paper is null)
            return;
        var characters = printer.Text.Read(printer, command);
        printer.Draw(new PrintText(characters));
        printer.Explain($"“{TextReading.Excerpt(characters)}”");
    }

    public static void CodePage(EscPosInterpreter printer, ReadOnlySpan<byte> command)
    {
        var page = command[2];
        var model = printer.Profile;
        var name = model.CodePages.GetValueOrDefault(page);
        var hasTable = name?.StartsWith(CodePages.Untabled, StringComparison.Ordinal) == false;
        if (!hasTable && model.Quirks.UnknownPageFallsBack && HasChosenPage(model))
        {
            name = model.CodePage;
            printer.Report(Problem.PageAssumed, $"{model.Name} has no table for ESC t {page}; the starting page, {name}, is used.");
        }

        if (!printer.Require(name is not null, page))
            return;
        printer.Settings = printer.Settings with { CodePage = name! };
        printer.Explain($"Code page {page}: {name}");
    }

    public static void NationalSet(EscPosInterpreter printer, ReadOnlySpan<byte> command)
    {
        var set = command[2];
        if (!printer.Require(set <= printer.Profile.Quirks.LastNationalSet, set))
            return;
        printer.Settings = printer.Settings with { NationalSet = set };
        printer.Explain($"National set {set}: {NationalSets.Name(set)}");
    }

    public static void Encoding(EscPosInterpreter printer, ReadOnlySpan<byte> command)
    {
        const byte SelectEncodeSystem = 48;
        const int OneByte = 1;
        const int Utf8 = 2;
        if (command.Body() is not [SelectEncodeSystem, var parameter])
            return;
        var system = parameter.Choice();
        if (!printer.Require(system is OneByte or Utf8, parameter))
            return;
        printer.Settings = printer.Settings with { Utf8 = system == Utf8 };
        printer.Explain($"UTF-8 {printer.Settings.Utf8.OnOff()}");
    }

    public static void CloneEncoding(EscPosInterpreter printer, ReadOnlySpan<byte> command)
    {
        var number = command[2];
        var name = number switch
        {
            0 => CodePages.Gbk,
            1 => CodePages.Utf8,
            3 => "big5",
            4 => CodePages.ShiftJis,
            5 => "euc-kr",
            _ => null,
        };
        if (!printer.Require(name is not null, number))
            return;
        printer.Settings = printer.Settings with { MultiByte = name!, Utf8 = false };
        printer.Explain($"Multi-byte text is {name}");
    }

    /// <summary>The factory's page says nothing about what a till means by a number, but one that the shop has set does.</summary>
    private static bool HasChosenPage(Profile model) => model.Origin?.OwnKeys.Contains("codePage") ?? model.CodePage != "cp437";
}
