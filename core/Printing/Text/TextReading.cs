using System.Buffers;
using System.Text;

namespace VirtualPrinter.Printing;

/// <summary>Turns text bytes into characters. It holds the first bytes of a character whose rest has not come.</summary>
internal sealed class TextReading
{
    private const int Delete = 0x7F;
    private const int UpperHalfStart = 0x80;
    private const int MostDoubtfulBytes = 8192;

    // Shift JIS has half-width katakana as single bytes.
    private const byte FirstKatakana = 0xA1;
    private const byte LastKatakana = 0xDF;
    private const int FirstKatakanaCodePoint = 0xFF61;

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

    public Character[] Read(Interpreter printer, ReadOnlySpan<byte> bytes)
    {
        var settings = printer.Settings;
        var multiByte = MultiByteInForce(settings);
        var table = Ascii.IsValid(bytes) ? null : UpperHalf(printer, bytes, multiByte);
        var national = NationalSets.InForce(settings.NationalSet, settings.CodePage);
        var characters = new Character[Math.Min(bytes.Length, Limits.Characters) + (heldCount > 0 ? 1 : 0)];
        var count = 0;
        for (var i = 0; i < bytes.Length && count < characters.Length; i++)
        {
            var code = bytes[i];
            var offset = printer.Source.Offset + (printer.IsExpanding ? 0 : i);
            if (heldCount > 0 || (code >= UpperHalfStart && multiByte is not null && IsLead(multiByte, code)))
            {
                if (heldCount == 0)
                    heldOffset = offset;
                held[heldCount++] = code;
                if (Complete(printer, multiByte!, out var giveBack) is not { } character)
                    continue;
                characters[count++] = character;
                if (giveBack)
                    i--;
                continue;
            }

            var codePoint = code switch
            {
                < Delete => NationalSets.Map(national, code),
                Delete => ' ',
                >= FirstKatakana and <= LastKatakana when multiByte == CodePages.ShiftJis => FirstKatakanaCodePoint + code - FirstKatakana,
                _ => table?[code - UpperHalfStart] ?? CodePages.NoCharacter,
            };
            var glyph = settings.UserCharacters && code < Delete ? printer.Recall(Slots.UserCharacter(settings.Font, code))?.Image : null;
            if (codePoint == CodePages.NoCharacter && table is not null)
                codePoint = Blank(printer);
            characters[count++] = new(codePoint, offset, Length: 1, Wide: false, glyph);
        }

        return count == characters.Length ? characters : characters[..count];
    }

    /// <summary>Called before any other command: a lead byte never takes a control code with it.</summary>
    public void Finish(Interpreter printer)
    {
        if (heldCount > 0)
            printer.Diagnostics?.Add(Math.Max(0, heldOffset), Problem.BadText, "A multi-byte character lacks its last byte.");
        heldCount = 0;
    }

    /// <summary>The start of a text, for explaining its command.</summary>
    public static string Excerpt(Character[] characters)
    {
        const int Longest = 200;
        var start = string.Concat(characters.Take(Longest).Select(character => char.ConvertFromUtf32(character.CodePoint)));
        return characters.Length > Longest ? start + "…" : start;
    }

    private static string? MultiByteInForce(PrintSettings settings) =>
        settings switch
        {
            { Utf8: true } => CodePages.Utf8,
            { ShiftJis: true } => CodePages.ShiftJis,
            { MultiByteOn: true } => settings.MultiByte,
            _ => null,
        };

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

    private static char Blank(Interpreter printer)
    {
        printer.Report(Problem.BadText, "The text holds codes that have no character in the selected page.");
        return ' ';
    }

    private string? UpperHalf(Interpreter printer, ReadOnlySpan<byte> bytes, string? multiByte)
    {
        var settings = printer.Settings;
        var startingMultiByte = printer.Profile.MultiByteAtStart ? printer.Profile.MultiByte : null;
        if (settings.CodePage != printer.Profile.CodePage || (multiByte is not null && multiByte != startingMultiByte))
            ChosePage = true;
        else if ((Doubtful ??= []).Count < MostDoubtfulBytes)
        {
            if (Doubtful.Count == 0)
                FirstDoubtfulOffset = Math.Max(0, printer.Source.Offset);
            Doubtful.AddRange(bytes[..Math.Min(bytes.Length, MostDoubtfulBytes)]);
            Doubtful.Add((byte)'\n');
        }

        var table = CodePages.UpperHalf(settings.CodePage);
        if (table is null && multiByte is null)
        {
            var page = settings.CodePage.Replace(CodePages.Untabled, "");
            printer.Report(Problem.NoTable, $"No table is published for the page \"{page}\"; its characters are drawn as boxes.");
        }

        return table;
    }

    /// <summary>The held character, once it is whole. <paramref name="giveBack"/> says that the last byte is no part of it.</summary>
    private Character? Complete(Interpreter printer, string multiByte, out bool giveBack)
    {
        giveBack = false;
        var bytes = held.AsSpan(0, heldCount);
        if (multiByte == CodePages.Utf8)
        {
            var status = Rune.DecodeFromUtf8(bytes, out var rune, out var used);
            if (status == OperationStatus.NeedMoreData)
                return null;
            giveBack = used < heldCount;
            heldCount = 0;
            var codePoint = status == OperationStatus.Done && !Rune.IsControl(rune) ? rune.Value : Blank(printer);
            return new(codePoint, heldOffset, (byte)used, IsWide(rune.Value));
        }

        if (heldCount < 2)
            return null;

        // In GB18030 a digit after the lead byte begins a character of four bytes: lead, digit, lead, digit.
        if (multiByte == CodePages.Gbk && char.IsAsciiDigit((char)bytes[1]))
        {
            giveBack = bytes switch
            {
                [_, _, var third] => !IsLead(multiByte, third),
                [_, _, _, var fourth] => !char.IsAsciiDigit((char)fourth),
                _ => false,
            };
            if (giveBack)
                return DropFirstPair(printer);
            if (heldCount < held.Length)
                return null;
        }

        heldCount = 0;
        if (bytes is [var lead, var trail] && !printer.Memory.Items.IsEmpty)
            if (printer.Recall(Slots.UserKanji((lead << 8) | trail)) is { } own)
                return new('〓', heldOffset, 2, true, own.Image);
        return new(Decode(multiByte, bytes) ?? Blank(printer), heldOffset, (byte)bytes.Length, true);
    }

    /// <summary>Ends what only began like a character of four bytes. A third byte that is a lead byte begins the next one.</summary>
    private Character DropFirstPair(Interpreter printer)
    {
        var blank = new Character(Blank(printer), heldOffset, 2, true);
        heldCount = heldCount == held.Length ? 1 : 0;
        held[0] = held[2];
        heldOffset += printer.IsExpanding ? 0 : 2;
        return blank;
    }

    /// <returns>Null if the bytes are not one assigned character.</returns>
    private int? Decode(string multiByte, ReadOnlySpan<byte> bytes)
    {
        if (encodingName != multiByte)
        {
            encoding = CodePages.PrinterEncoding(multiByte);
            encodingName = multiByte;
        }

        Span<char> decoded = stackalloc char[4];
        return decoded[..encoding!.GetChars(bytes, decoded)] switch
        {
            [var only] when CodePages.IsAssigned(only) => only,
            [var high, var low] when char.IsSurrogatePair(high, low) => char.ConvertToUtf32(high, low),
            _ => null,
        };
    }
}
