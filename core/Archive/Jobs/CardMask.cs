using System.Text.RegularExpressions;

namespace VirtualPrinter.Archive;

/// <summary>Finds card numbers anywhere in a job, and hides them in all that is shown of it.</summary>
internal static partial class CardMask
{
    /// <summary>So many of a number's hidden digits in a row are hidden wherever else they stand, as in a partial second strike.</summary>
    private const int TellingDigits = 8;

    /// <summary>Whether the job holds a card number. One that never reached the paper is still in the bytes.</summary>
    public static bool IsNeeded(Receipt receipt, byte[] bytes, JobStart start) =>
        CardNumbers.Any(receipt.Text) || CardNumbers.Any(receipt.Unprinted) || SentTexts(receipt, bytes, start).Any(CardNumbers.Any);

    /// <summary>Hides the numbers on the paper. The receipt's text must not have been read yet.</summary>
    public static void Apply(Receipt receipt, byte[] bytes, JobStart start)
    {
        // Unprinted text may hold any piece of a number, and a piece cannot be told from other digits.
        receipt.Lost.HideDigits();
        HideErasedRemains(receipt.List);
        var struck = PaperText.AsStruck(receipt.List);
        var seen = PaperText.AsSeen(receipt.List);
        HashSet<PaperCell> hidden =
        [
            .. InText(struck),
            .. InText(seen),
            .. InHexDump(struck, receipt.NeededStart.Profile),
            .. InMisspeltBarcodes(receipt.List),
        ];
        hidden.UnionWith(StruckOver(receipt.List, hidden));

        var traces = Traces(SentTexts(receipt, bytes, start));
        HashSet<PaperCell> remnants = [.. Remnants(struck, traces, hidden), .. Remnants(seen, traces, hidden)];
        hidden.UnionWith(StruckOver(receipt.List, remnants));
        hidden.UnionWith(remnants);
        foreach (var cells in hidden.GroupBy(cell => cell.Item, cell => cell.Index))
            Hide(cells.Key, cells);
    }

    private static string Spell(string text, int[] positions) => string.Concat(positions.Select(position => text[position]));

    /// <summary>What CAN left of a character or symbol is only a picture, and half a digit can still be read.</summary>
    private static void HideErasedRemains(DisplayList list)
    {
        foreach (var picture in list.Items.OfType<Picture>())
            if (picture is not SymbolPicture && picture is { Remains: not null, Dots: { Width: > 0, Height: > 0 } dots })
                picture.Dots = Encoded.Placeholder(dots.Width, dots.Height);
    }

    /// <summary>The job is known to hold a number, so one is also looked for across lines, and with every gap closed up.</summary>
    private static IEnumerable<PaperCell> InText(PaperText paper)
    {
        var text = paper.Text;
        var closedUp = Blanks().Replace(text, blanks => " ".PadRight(blanks.Length, CardNumbers.Seam));
        var numbers = CardNumbers.Find(text.Replace('\n', '\t')).Concat(CardNumbers.Find(closedUp)).ToList();
        var secrets = numbers.ConvertAll(number => number[..^CardNumbers.ShownDigits]);
        var shown = LastDigits(numbers);

        var telling = secrets.SelectMany(Stretches).Select(stretch => Spell(text, stretch)).ToHashSet();
        int[] digits = [.. Enumerable.Range(0, text.Length).Where(at => char.IsAsciiDigit(text[at]) && !shown.Contains(at))];
        var repeats = telling.Count == 0 ? [] : Stretches(digits).Where(stretch => telling.Contains(Spell(text, stretch)));
        return secrets.Concat(repeats).SelectMany(positions => positions).Select(position => paper[position]);
    }

    /// <summary>A number that begins inside another, as where two strikes meet, has no last digits of its own to show.</summary>
    private static HashSet<int> LastDigits(List<int[]> numbers)
    {
        HashSet<int> shown = [];
        var end = -1;
        foreach (var number in numbers.OrderBy(number => number[0]))
        {
            if (number[0] <= end)
                continue;
            shown.UnionWith(number[^CardNumbers.ShownDigits..]);
            end = number[^1];
        }

        return shown;
    }

    private static IEnumerable<int[]> Stretches(int[] positions) =>
        Enumerable.Range(0, Math.Max(0, positions.Length - TellingDigits + 1)).Select(from => positions[from..(from + TellingDigits)]);

    /// <summary>Reads the bytes back from a hex dump, and gives both columns' cells for those that spell a number.</summary>
    private static IEnumerable<PaperCell> InHexDump(PaperText paper, Profile profile)
    {
        List<(byte Value, int HexAt, int TextAt)> dump = [];
        foreach (Match line in DumpLine().Matches(paper.Text))
        {
            // A line of n bytes has n pairs of hex digits at its start and n characters at its end.
            var pairs = line.Groups["pair"].Captures;
            var count = Math.Min(pairs.Count, line.Length / 4);
            for (var i = 0; i < count; i++)
                dump.Add((Convert.FromHexString(pairs[i].ValueSpan)[0], pairs[i].Index, line.Index + line.Length - count + i));
        }

        var start = JobStart.PowerOn(profile) with { Settings = profile.PowerOn with { HexDump = true } };
        var sent = Transcript.Of([.. dump.Select(entry => entry.Value)], start, keepsOffsets: true);
        return CardNumbers
            .Hidden(sent.Text)
            .Select(position => sent.Offsets![position])
            .SelectMany(offset => (int[])[dump[offset].HexAt, dump[offset].HexAt + 1, dump[offset].TextAt])
            .Select(position => paper[position]);
    }

    /// <summary>Digits sent as characters in Code 128's set C come out as their ASCII codes, in the bars and in the caption.</summary>
    private static IEnumerable<PaperCell> InMisspeltBarcodes(DisplayList list)
    {
        static string FromCodes(string codes) => string.Concat(codes.Chunk(2).Select(pair => (char)int.Parse(pair)));
        var sources = list
            .Items.OfType<SymbolPicture>()
            .Where(symbol => symbol.Payload.All(char.IsAsciiDigit) && CardNumbers.Any(FromCodes(symbol.Payload)))
            .Select(symbol => symbol.Source)
            .ToHashSet();
        return list.Items.Where(item => item is GlyphRun or SymbolPicture && sources.Contains(item.Source)).SelectMany(PaperCell.Of);
    }

    /// <summary>The digits that were printed in the same places as hidden ones.</summary>
    private static List<PaperCell> StruckOver(DisplayList list, HashSet<PaperCell> hidden)
    {
        static (int, int, char) PlaceOf(PaperCell cell) => (cell.Item.Reading.Row, cell.Start, cell.Character);
        var places = hidden.Where(cell => cell.Item is GlyphRun).Select(PlaceOf).ToHashSet();
        return [.. list.Items.OfType<GlyphRun>().SelectMany(PaperCell.Of).Where(cell => places.Contains(PlaceOf(cell)))];
    }

    /// <summary>A character becomes an asterisk, and a symbol that holds one a crossed box.</summary>
    private static void Hide(Item item, IEnumerable<int> indexes)
    {
        if (item is GlyphRun run)
        {
            foreach (var index in indexes)
                run.Characters.AsSpan()[index] = run.Characters[index] with { CodePoint = '*', UserGlyph = null };
            return;
        }

        var symbol = (SymbolPicture)item;
        var payload = symbol.Payload.ToCharArray();
        foreach (var index in indexes)
            payload[index] = '*';
        symbol.Payload = new(payload);
        symbol.Dots = Encoded.Placeholder(symbol.Dots!.Width, symbol.Dots.Height);
    }

    /// <summary>The slots of memory that hold a till's data rather than pictures.</summary>
    [GeneratedRegex($"^(?:ram/symbol/|{Slots.NvRecords}|{Slots.NvUserMemory})")]
    private static partial Regex DataSlot();

    [GeneratedRegex("[ \t][ \t\u200B]*")]
    private static partial Regex Blanks();

    [GeneratedRegex("^(?>(?:(?<pair>[0-9A-F]{2}) (?!$))+)[ -~]+$", RegexOptions.Multiline)]
    private static partial Regex DumpLine();
}
