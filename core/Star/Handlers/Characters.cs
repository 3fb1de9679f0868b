namespace VirtualPrinter.Star;

/// <summary>Text, its encodings, and characters that the till defines.</summary>
internal static class Characters
{
    private const byte Utf8Page = 128;
    private const int Ireland = 14;
    private const int Legal = 64;
    private const int CellRows = 24;
    private const int DefinedColumns = 16;
    private const int KanjiColumns = 24;

    public static void Print(StarInterpreter printer, ReadOnlySpan<byte> command)
    {
        printer.FillLine();
        if (printer.Paper is null)
            return;
        var characters = printer.Own.Jis ? JisText.Read(printer, command) : printer.Text.Read(printer, command);
        printer.Draw(new PrintText(characters));
        printer.Explain($"“{TextReading.Excerpt(characters)}”");
    }

    public static void CodePage(StarInterpreter printer, ReadOnlySpan<byte> command)
    {
        var page = command[3];
        if (page == Utf8Page)
            SetUtf8(printer, isOn: true);
        else if (printer.Profile.CodePages.TryGetValue(page, out var name))
        {
            printer.Settings = printer.Settings with { CodePage = name, Utf8 = false };
            printer.Explain($"Code page {page}: {name}");
        }
        else
            printer.Refuse(page);
    }

    /// <summary>The commands that choose this code page and national set.</summary>
    public static IEnumerable<byte[]> Spell(Profile model, PrintSettings settings)
    {
        if ((settings.Utf8 ? Utf8Page : model.NumberOfPage(settings.CodePage)) is { } page)
            yield return [ControlCodes.Esc, ControlCodes.Gs, (byte)'t', (byte)page];
        yield return [ControlCodes.Esc, (byte)'R', (byte)settings.NationalSet];
    }

    public static void NationalSet(StarInterpreter printer, ReadOnlySpan<byte> command)
    {
        var set = command[2].Digit();
        if (set is Ireland or Legal)
        {
            printer.Report(Problem.NoTable, $"No table is known for the national set {set}; its characters are drawn as ASCII.");
            set = 0;
        }

        if (!printer.Require(set <= printer.Profile.Quirks.LastNationalSet, command[2]))
            return;
        printer.Settings = printer.Settings with { NationalSet = set };
        printer.Explain($"National characters: {NationalSets.Name(set)}");
    }

    /// <summary>ESC GS ) U pL pH fn m. The other functions choose among fonts for characters of doubtful width.</summary>
    public static void Unicode(StarInterpreter printer, ReadOnlySpan<byte> command)
    {
        const byte SwitchFunction = 48;
        if (command[6..] is [SwitchFunction, var parameter] && printer.TrySwitch(parameter, out var isOn))
            SetUtf8(printer, isOn);
    }

    public static void ShiftJis(StarInterpreter printer, ReadOnlySpan<byte> command)
    {
        if (!printer.TrySwitch(command[2], out var isOn))
            return;
        var settings = printer.Settings;
        var keepsOtherEncoding = settings.MultiByteOn && settings.MultiByte != CodePages.ShiftJis;
        printer.Settings = settings with { ShiftJis = isOn, MultiByteOn = keepsOtherEncoding };
        printer.Explain($"Shift JIS {isOn.OnOrOff()}");
    }

    public static void Jis(StarInterpreter printer, ReadOnlySpan<byte> command) =>
        printer.Own = printer.Own with { Jis = command[1] == 'p' };

    public static void KanjiGaps(StarInterpreter printer, ReadOnlySpan<byte> command)
    {
        var left = command[2].Digit();
        var right = command[3].Digit();
        printer.Settings = printer.Settings with { KanjiLeftDots = left, KanjiRightDots = right };
        printer.Explain($"{left} dots left and {right} dots right of each Kanji");
    }

    public static void HalfWidthGaps(StarInterpreter printer, ReadOnlySpan<byte> command)
    {
        var left = command[2].Digit();
        var right = command[3].Digit();
        if (left + right > 0)
            printer.Report(Problem.NotDrawn, "The space that ESC t puts around half-width Kanji is not drawn.");
        printer.Explain($"{left} dots left and {right} dots right of each half-width Kanji");
    }

    // ESC & 1 c n [24 rows of 2 bytes]
    public static void Define(StarInterpreter printer, ReadOnlySpan<byte> command)
    {
        var code = command[4];
        var defines = command[3].Digit() == 1;
        for (var font = 0; font < printer.Profile.Fonts.Count; font++)
        {
            var slot = Slots.UserCharacter(font, code);
            if (defines)
                printer.Remember(slot, Blob.OfRows(command[StarLengths.UserCharacterHeader..], DefinedColumns, CellRows));
            else
                printer.Forget(slot);
        }

        printer.Explain($"{(defines ? "Define" : "Delete")} the character {code:X2}");
    }

    public static void UseDefined(StarInterpreter printer, ReadOnlySpan<byte> command)
    {
        if (!printer.TrySwitch(command[2], out var isOn))
            return;
        printer.Settings = printer.Settings with { UserCharacters = isOn };
        printer.Explain($"User-defined characters {isOn.OnOrOff()}");
    }

    // ESC r c1 c2 [24 rows of 3 bytes]
    public static void DefineKanji(StarInterpreter printer, ReadOnlySpan<byte> command)
    {
        var sent = (command[2] << 8) | command[3];
        var code = JisText.IsPair(command[2..]) ? JisText.ToShiftJis(command[2], command[3]) : sent;
        printer.Remember(Slots.UserKanji(code), Blob.OfRows(command[4..], KanjiColumns, CellRows));
        printer.Explain($"Define the Kanji {sent:X4}");
    }

    public static void DefinePage(StarInterpreter printer, ReadOnlySpan<byte> _) =>
        printer.Report(Problem.NotDrawn, "The characters that ESC GS = defines for the user page are drawn as boxes.");

    private static void SetUtf8(StarInterpreter printer, bool isOn)
    {
        printer.Settings = printer.Settings with { Utf8 = isOn };
        printer.Explain($"UTF-8 {isOn.OnOrOff()}");
    }
}
