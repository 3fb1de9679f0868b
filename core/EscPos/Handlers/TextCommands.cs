namespace VirtualPrinter.EscPos;

/// <summary>Text, and the commands that say which character a byte is.</summary>
internal static class TextCommands
{
    public static void Print(EscPosInterpreter p, ReadOnlySpan<byte> c)
    {
        p.FillLine();
        if (p.Paper is null)
            return;
        var characters = p.Text.Read(p, c);
        p.Draw(new PrintText(characters));
        p.Explain(
            $"“{string.Concat(characters.Take(200).Select(character => char.ConvertFromUtf32(character.CodePoint)))}{(characters.Length > 200 ? "…" : "")}”"
        );
    }

    public static void CodePage(EscPosInterpreter p, ReadOnlySpan<byte> c)
    {
        if (!p.Require(p.Profile.CodePages.TryGetValue(c[2], out var name), c[2]))
            return;
        p.Settings = p.Settings with { CodePage = name! };
        p.Explain($"Code page {c[2]}: {name}");
    }

    public static void NationalSet(EscPosInterpreter p, ReadOnlySpan<byte> c)
    {
        if (!p.Require(c[2] <= p.Profile.Quirks.LastNationalSet, c[2]))
            return;
        p.Settings = p.Settings with { NationalSet = c[2] };
        p.Explain($"National set {c[2]}: {NationalSets.Name(c[2])}");
    }

    public static void Encoding(EscPosInterpreter p, ReadOnlySpan<byte> c)
    {
        if (c[5..] is not [48, _] || !p.Require(c.Choice(6) is 1 or 2, c[6]))
            return;
        p.Settings = p.Settings with { Utf8 = c.Choice(6) == 2 };
        p.Explain($"UTF-8 {p.Settings.Utf8.OnOff()}");
    }

    public static void CloneEncoding(EscPosInterpreter p, ReadOnlySpan<byte> c)
    {
        var name = c[2] switch
        {
            0 => CodePages.Gbk,
            1 => CodePages.Utf8,
            3 => "big5",
            4 => CodePages.ShiftJis,
            5 => "euc-kr",
            _ => null,
        };
        if (!p.Require(name is not null, c[2]))
            return;
        p.Settings = p.Settings with { MultiByte = name!, Utf8 = false };
        p.Explain($"Multi-byte text is {name}");
    }
}
