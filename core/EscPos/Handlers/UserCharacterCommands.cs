namespace VirtualPrinter.EscPos;

/// <summary>Characters that the till draws itself.</summary>
internal static class UserCharacterCommands
{
    /// <summary>The TP820 takes nine columns for its eight-dot font, so that streams for Epson's font B keep step.</summary>
    public static int MostColumns(EscPosInterpreter printer) => Math.Max(printer.Profile.Fonts[printer.Settings.Font].Width, 9);

    public static void Select(EscPosInterpreter printer, ReadOnlySpan<byte> command)
    {
        var isOn = command.Switch(2);
        printer.Settings = printer.Settings with { UserCharacters = isOn };
        printer.Explain($"User-defined characters {isOn.OnOff()}");
    }

    // ESC & y c1 c2 [x d1 ... d(y * x)] for each character. Framing ends the command at a parameter that is out of range.
    public static void Define(EscPosInterpreter printer, ReadOnlySpan<byte> command)
    {
        if (command is not [_, _, var columnBytes, var firstCode, var lastCode, .. var rest] || rest.IsEmpty)
        {
            printer.Refuse(command[^1]);
            return;
        }

        var font = printer.Settings.Font;
        for (int code = firstCode; code <= lastCode; code++)
        {
            int columns = rest[0];
            if (!printer.Require(columns <= MostColumns(printer), columns))
                return;
            var dots = rest.Slice(1, columns * columnBytes);
            var glyph = Bitmap.FromColumns(dots, columns, columnBytes * 8);
            if (printer.Profile.Quirks.RowsPerPin is { } rows)
                glyph = Stretched(glyph, rows, printer.Profile.Fonts[font].Height);
            printer.Remember(Slots.UserCharacter(font, code), Blob.OfImage(glyph));
            rest = rest[(1 + dots.Length)..];
        }

        if (printer.Profile.Quirks.SharedDownloadMemory)
            printer.Forget(Slots.DownloadedImage);
        printer.Explain($"Define characters {firstCode:X2} to {lastCode:X2} of font {Parameters.FontLetter(font)}");
    }

    public static void Delete(EscPosInterpreter printer, ReadOnlySpan<byte> command)
    {
        var code = command[2];
        if (printer.Require(code.IsPrintable(), code))
            printer.Forget(Slots.UserCharacter(printer.Settings.Font, code));
        printer.Explain($"Delete user-defined character {code:X2}");
    }

    // FS 2 c1 c2 d1 ... dk
    public static void DefineKanji(EscPosInterpreter printer, ReadOnlySpan<byte> command)
    {
        var lead = command[2];
        var trail = command[3];
        if (!RequireKanjiCode(printer, lead, trail))
            return;
        var side = KanjiCommands.CellDots(printer.Settings.KanjiFont);
        printer.Remember(Slots.UserKanji((lead << 8) | trail), Blob.OfImage(Bitmap.FromColumns(command[4..], side, side)));
        printer.Explain($"Define multi-byte character {lead:X2} {trail:X2}");
    }

    // FS ? c1 c2
    public static void DeleteKanji(EscPosInterpreter printer, ReadOnlySpan<byte> command)
    {
        var lead = command[2];
        var trail = command[3];
        printer.Forget(Slots.UserKanji((lead << 8) | trail));
    }

    private static bool RequireKanjiCode(EscPosInterpreter printer, byte lead, byte trail)
    {
        if (printer.Profile.Quirks.UserKanjiLead is not { } onlyLead)
            return true;
        return printer.Require(lead == onlyLead, lead) && printer.Require(trail is >= 0xA1 and <= 0xFE, trail);
    }

    private static Bitmap Stretched(Bitmap pins, int rowsPerPin, int cellHeight) =>
        Bitmap.From(pins.Width, Math.Min(cellHeight, pins.Height * rowsPerPin), (x, y) => pins[x, y / rowsPerPin]);
}
