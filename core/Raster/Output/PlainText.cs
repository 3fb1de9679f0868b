using System.Text;

namespace VirtualPrinter.Raster;

/// <summary>
/// The paper as text that keeps its columns. A symbol is a line such as <c>[QR: payload]</c>; a form feed on a line
/// of its own stands for a cut between two receipts.
/// </summary>
internal static class PlainText
{
    private const int MostBlankLines = 8;

    /// <summary>Sorting a line into layers compares every piece with every other.</summary>
    private const int MostPiecesLayered = 500;

    /// <summary>More than the line ends, and a symbol's brackets and name, that one item can add.</summary>
    private const int MostItemOverheadBytes = 64;

    /// <summary>Four for the character, and one for a space before it.</summary>
    private const int MostCharacterBytes = 5;

    /// <param name="list">The paper.</param>
    /// <param name="columnDots">The width of a column.</param>
    /// <param name="keepsColumns">If false, every gap is one space. It must be false unless <see cref="FitsInColumns"/>.</param>
    public static string Of(DisplayList list, int columnDots, bool keepsColumns) => Build(list, columnDots, keepsColumns).ToString();

    /// <summary>Whether the text is within its limit when padded to its columns. The characters alone always are.</summary>
    public static bool FitsInColumns(DisplayList list, int columnDots)
    {
        if (list.Items.Sum(item => MostBytes(item, columnDots)) <= Limits.TextBytes)
            return true;
        var bytes = 0L;
        var encoder = Encoding.UTF8.GetEncoder();
        var scratch = Array.Empty<byte>();
        foreach (var chunk in Build(list, columnDots, keepsColumns: true).GetChunks())
        {
            // An encoder, because a surrogate pair may lie in two chunks.
            Array.Resize(ref scratch, Math.Max(scratch.Length, Encoding.UTF8.GetMaxByteCount(chunk.Length)));
            bytes += encoder.GetBytes(chunk.Span, scratch, flush: false);
        }

        return bytes <= Limits.TextBytes;
    }

    /// <summary>The items that have text, a line at a time.</summary>
    public static IEnumerable<List<Item>> Rows(DisplayList list)
    {
        List<Item> line = [];
        foreach (var item in list.Items)
        {
            if (item is not (GlyphRun or SymbolPicture))
                continue;
            if (line.Count > 0 && line[0].Reading.Row != item.Reading.Row)
            {
                yield return line;
                line = [];
            }

            line.Add(item);
        }

        if (line.Count > 0)
            yield return line;
    }

    private static long MostBytes(Item item, int columnDots)
    {
        var piece = new Piece(item, 0, (item as GlyphRun)?.Characters.Count ?? 0);
        var characters = item is SymbolPicture symbol ? symbol.Payload.Length : piece.Count;
        return MostItemOverheadBytes + Math.Max(0, piece.End / columnDots) + ((long)characters * MostCharacterBytes);
    }

    /// <summary>Stops once it is past the limit.</summary>
    private static StringBuilder Build(DisplayList list, int columnDots, bool keepsColumns)
    {
        var text = new StringBuilder();
        var cuts = new Queue<int>(list.Marks.Where(mark => mark.IsCut).Select(mark => mark.Row));
        var lastRow = -1;
        foreach (var line in Rows(list).TakeWhile(_ => text.Length <= Limits.TextBytes))
        {
            var row = line[0].Reading.Row;
            var isCut = false;
            while (cuts.TryPeek(out var cut) && cut <= row)
                isCut = cuts.Dequeue() > 0 && text.Length > 0;
            text.Append(isCut ? "\f\n" : new string('\n', Math.Min(row - lastRow - 1, MostBlankLines)));
            foreach (var layer in Layers(line))
                Append(text, layer, columnDots, keepsColumns);
            lastRow = row;
        }

        return text;
    }

    /// <summary>
    /// Tills go back along a line to put text inside a frame, and to strike it twice. Characters that land on spaces
    /// join the line, repeats are dropped, and what still collides gets a line of its own.
    /// </summary>
    private static List<List<Piece>> Layers(List<Item> line)
    {
        var pieces = line.ConvertAll(item => new Piece(item, 0, (item as GlyphRun)?.Characters.Count ?? 0));
        var inOrder = true;
        for (var i = 1; i < pieces.Count; i++)
            inOrder &= pieces[i].Start >= pieces[i - 1].End;
        if (inOrder || pieces.Count > MostPiecesLayered)
            return [SplitWideTables(pieces)];

        List<List<Piece>> layers =
        [
            [],
        ];
        foreach (var words in pieces.Select(piece => piece.Words().ToList()))
        {
            words.RemoveAll(word => layers[0].Exists(word.Repeats));
            if (layers.Find(layer => !words.Exists(word => layer.Exists(word.Overlaps))) is { } free)
                free.AddRange(words);
            else
                layers.Add(words);
        }

        return layers.ConvertAll(layer => layer.OrderBy(piece => piece.Start).ToList());
    }

    private static List<Piece> SplitWideTables(List<Piece> pieces)
    {
        if (!pieces.Exists(piece => piece.IsWideTable))
            return pieces;
        return [.. pieces.SelectMany(piece => piece.IsWideTable ? piece.Words() : [piece])];
    }

    /// <summary>
    /// Enlarged text takes fewer columns here than on paper. The difference is made up only where there is a gap
    /// already or a ruled frame, so that a word in two styles stays one word.
    /// </summary>
    private static int SpacesBefore(Piece piece, int gapDots, int column, int columnDots)
    {
        var toItsColumn = ((piece.Start + (columnDots / 2)) / columnDots) - column;
        if (piece.Characters is [{ CodePoint: >= Font.FirstRule and <= Font.LastRule }, ..])
            return Math.Max(0, toItsColumn);
        if (gapDots < columnDots / 2)
            return 0;
        var followsOneSpace = piece is { From: > 0, Item: GlyphRun run } && gapDots <= run.Style.Advance;
        return followsOneSpace ? 1 : Math.Max(1, toItsColumn);
    }

    private static void Append(StringBuilder text, List<Piece> pieces, int columnDots, bool keepsColumns)
    {
        var start = text.Length;
        var column = 0;
        var end = 0;
        foreach (var piece in pieces)
        {
            var spaces = SpacesBefore(piece, gapDots: piece.Start - end, column, columnDots);
            text.Append(' ', keepsColumns ? spaces : Math.Min(spaces, 1));
            column += spaces + piece.Columns;
            end = piece.End;
            if (piece.Item is SymbolPicture symbol)
                text.Append($"[{symbol.Type}: {symbol.Payload}]");
            foreach (var character in piece.Characters)
            {
                if (character.CodePoint <= char.MaxValue)
                    text.Append((char)character.CodePoint);
                else
                    text.Append(char.ConvertFromUtf32(character.CodePoint));
            }
        }

        while (text.Length > start && text[^1] == ' ')
            text.Length--;
        text.Append('\n');
    }

    private readonly record struct Piece(Item Item, int From, int Count)
    {
        public int Start => Item.Reading.Dots + (Item is GlyphRun run ? From * run.Style.Advance : 0);

        public int End => Start + (Item is GlyphRun run ? Count * run.Style.Advance : Item.UprightSize.Width);

        public int Columns => Item is GlyphRun run ? Count * run.Style.Columns : 0;

        public ReadOnlySpan<Character> Characters => Item is GlyphRun run ? run.Characters.AsSpan(From, Count) : [];

        /// <summary>Enlarged text that is set in columns with spaces, which would fall short at one space each.</summary>
        public bool IsWideTable =>
            Item is GlyphRun { Style.ScaleX: > 1 } run
            && string.Concat(run.Characters.Select(character => character.CodePoint == ' ' ? ' ' : 'x'))
                .Trim()
                .Contains("   ", StringComparison.Ordinal);

        public bool Overlaps(Piece other) => Start < other.End && other.Start < End;

        public bool Repeats(Piece other) => Start == other.Start && Count > 0 && CodePoints().SequenceEqual(other.CodePoints());

        public IEnumerable<Piece> Words()
        {
            if (Item is not GlyphRun run)
            {
                yield return this;
                yield break;
            }

            for (int at = 0, from = 0; at <= Count; at++)
            {
                if (at < Count && run.Characters[at].CodePoint != ' ')
                    continue;
                if (at > from)
                    yield return new(Item, from, at - from);
                from = at + 1;
            }
        }

        private IEnumerable<int> CodePoints() => Characters.ToArray().Select(character => character.CodePoint);
    }
}
