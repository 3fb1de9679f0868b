using System.Buffers;
using System.Text;

namespace VirtualPrinter.Printing;

/// <summary>Turns text bytes into characters. It holds the first bytes of a character whose rest has not come.</summary>
internal sealed class TextReading
{
    private readonly byte[] held = new byte[4];
    private int heldCount;
    private int heldOffset;
    private string? encodingName;
    private Encoding? encoding;

    /// <summary>The text that was read from the starting page and is not ASCII, for <see cref="CodePageGuess"/>.</summary>
    public List<byte>? Doubtful { get; private set; }

    public int FirstDoubtfulOffset { get; private set; }

    /// <summary>Whether the stream chose a page, which shows that the till knows how to.</summary>
    public bool ChosePage { get; private set; }

    public Character[] Read(Interpreter p, ReadOnlySpan<byte> bytes)
    {
        var s = p.Settings;
        var multiByte =
            s.Utf8 ? CodePages.Utf8
            : s.ShiftJis ? CodePages.ShiftJis
            : s.MultiByteOn ? s.MultiByte
            : null;
        var table = Ascii.IsValid(bytes) ? null : UpperHalf(p, bytes, multiByte);
        var national = NationalSets.InForce(s.NationalSet, s.CodePage);
        var characters = new Character[Math.Min(bytes.Length, Limits.Characters) + (heldCount > 0 ? 1 : 0)];
        var count = 0;
        for (var i = 0; i < bytes.Length && count < characters.Length; i++)
        {
            var (code, offset) = (bytes[i], p.Source.Offset + (p.IsExpanding ? 0 : i));
            if (heldCount > 0 || (code >= 0x80 && multiByte is not null && IsLead(multiByte, code)))
            {
                if (heldCount == 0)
                    heldOffset = offset;
                held[heldCount++] = code;
                if (Complete(p, multiByte!, out var giveBack) is not { } character)
                    continue;
                characters[count++] = character;
                if (giveBack)
                    i--;
                continue;
            }

            var codePoint = code switch
            {
                < 0x7F => NationalSets.Map(national, code),
                0x7F => ' ',
                >= 0xA1 and <= 0xDF when multiByte == CodePages.ShiftJis => 0xFF61 + code - 0xA1,
                _ => table?[code - 0x80] ?? CodePages.NoCharacter,
            };
            var glyph = s.UserCharacters && code < 0x7F ? p.Recall(Slots.UserCharacter(s.Font, code))?.Image : null;
            characters[count++] = new(
                codePoint == CodePages.NoCharacter && table is not null ? Blank(p) : codePoint,
                offset,
                1,
                false,
                glyph
            );
        }

        return count == characters.Length ? characters : characters[..count];
    }

    /// <summary>Called before any other command: a lead byte never takes a control code with it.</summary>
    public void Finish(Interpreter p)
    {
        if (heldCount > 0)
            p.Diagnostics?.Add(Math.Max(0, heldOffset), Problem.BadText, "A multi-byte character lacks its last byte.");
        heldCount = 0;
    }

    private static bool IsLead(string multiByte, byte code) =>
        multiByte switch
        {
            CodePages.Utf8 => true,
            CodePages.ShiftJis => code is (>= 0x81 and <= 0x9F) or (>= 0xE0 and <= 0xFC),
            _ => code is >= 0x81 and <= 0xFE,
        };

    /// <summary>The ranges that East Asian text sets two columns wide.</summary>
    public static bool IsWide(int codePoint) =>
        codePoint
            is (>= 0x1100 and <= 0x115F)
                or (>= 0x2E80 and <= 0xA4CF)
                or (>= 0xAC00 and <= 0xD7A3)
                or (>= 0xF900 and <= 0xFAFF)
                or (>= 0xFE30 and <= 0xFE6F)
                or (>= 0xFF01 and <= 0xFF60)
                or (>= 0xFFE0 and <= 0xFFE6)
                or >= 0x1F300;

    private static char Blank(Interpreter p)
    {
        p.Report(Problem.BadText, "The text holds codes that have no character in the selected page.");
        return ' ';
    }

    private string? UpperHalf(Interpreter p, ReadOnlySpan<byte> bytes, string? multiByte)
    {
        var s = p.Settings;
        if (s.CodePage != p.Profile.CodePage || (multiByte is not null && !p.Profile.MultiByteAtStart))
            ChosePage = true;
        else if ((Doubtful ??= []).Count < 8192)
        {
            if (Doubtful.Count == 0)
                FirstDoubtfulOffset = Math.Max(0, p.Source.Offset);
            Doubtful.AddRange(bytes[..Math.Min(bytes.Length, 8192)]);
            Doubtful.Add((byte)'\n');
        }

        var table = CodePages.UpperHalf(s.CodePage);
        if (table is null && multiByte is null)
            p.Report(
                Problem.NoTable,
                $"No table is published for the page \"{s.CodePage.Replace(CodePages.Untabled, "")}\"; its characters are drawn as boxes."
            );
        return table;
    }

    private Character? Complete(Interpreter p, string multiByte, out bool giveBack)
    {
        giveBack = false;
        var bytes = held.AsSpan(0, heldCount);
        if (multiByte == CodePages.Utf8)
        {
            var status = Rune.DecodeFromUtf8(bytes, out var rune, out var used);
            if (status == OperationStatus.NeedMoreData)
                return null;
            (giveBack, heldCount) = (used < heldCount, 0);
            return new(
                status == OperationStatus.Done && !Rune.IsControl(rune) ? rune.Value : Blank(p),
                heldOffset,
                (byte)used,
                IsWide(rune.Value)
            );
        }

        if (heldCount < 2)
            return null;
        heldCount = 0;
        if (!p.Memory.Items.IsEmpty && p.Recall(Slots.UserKanji((bytes[0] << 8) | bytes[1])) is { } own)
            return new('〓', heldOffset, 2, true, own.Image);
        if (encodingName != multiByte)
            (encodingName, encoding) = (multiByte, CodePages.MultiByteEncoding(multiByte));
        Span<char> decoded = stackalloc char[4];
        var assigned = encoding!.GetChars(bytes, decoded) == 1 && CodePages.IsAssigned(decoded[0]);
        return new(assigned ? decoded[0] : Blank(p), heldOffset, 2, true);
    }
}
