namespace VirtualPrinter.EscPos;

/// <summary>Characters that the till draws itself.</summary>
internal static class UserCharacterCommands
{
    /// <summary>The TP820 takes nine columns for its eight-dot font, so that streams for Epson's font B keep step.</summary>
    public static int MostColumns(EscPosInterpreter p) => Math.Max(p.Profile.Fonts[p.Settings.Font].Width, 9);

    public static void Select(EscPosInterpreter p, ReadOnlySpan<byte> c)
    {
        p.Settings = p.Settings with { UserCharacters = c.Switch(2) };
        p.Explain($"User-defined characters {c.Switch(2).OnOff()}");
    }

    public static void Define(EscPosInterpreter p, ReadOnlySpan<byte> c)
    {
        if (!p.Require(c.Length > 5, c[^1]))
            return;
        var at = 5;
        for (int code = c[3]; code <= c[4]; code++)
        {
            int columns = c[at++];
            if (!p.Require(columns <= MostColumns(p), columns))
                return;
            p.Remember(
                Slots.UserCharacter(p.Settings.Font, code),
                Blob.OfImage(Bitmap.FromColumns(c.Slice(at, columns * c[2]), columns, c[2] * 8))
            );
            at += columns * c[2];
        }

        if (p.Profile.Quirks.SharedDownloadMemory)
            p.Forget(Slots.DownloadedImage);
        p.Explain($"Define characters {c[3]:X2} to {c[4]:X2} of font {(char)('A' + p.Settings.Font)}");
    }

    public static void Delete(EscPosInterpreter p, ReadOnlySpan<byte> c)
    {
        if (p.Require(c[2] is >= 32 and <= 126, c[2]))
            p.Forget(Slots.UserCharacter(p.Settings.Font, c[2]));
        p.Explain($"Delete user-defined character {c[2]:X2}");
    }

    public static void DefineKanji(EscPosInterpreter p, ReadOnlySpan<byte> c)
    {
        if (p.Profile.Quirks.UserKanjiLead is { } lead && !(p.Require(c[2] == lead, c[2]) && p.Require(c[3] is >= 0xA1 and <= 0xFE, c[3])))
            return;
        var size = c.Length == 76 ? 24 : 16;
        p.Remember(Slots.UserKanji((c[2] << 8) | c[3]), Blob.OfImage(Bitmap.FromColumns(c[4..], size, size)));
        p.Explain($"Define multi-byte character {c[2]:X2} {c[3]:X2}");
    }

    public static void DeleteKanji(EscPosInterpreter p, ReadOnlySpan<byte> c) => p.Forget(Slots.UserKanji((c[2] << 8) | c[3]));
}
