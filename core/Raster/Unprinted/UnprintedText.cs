using System.Text;
using System.Text.Unicode;

namespace VirtualPrinter.Raster;

/// <summary>
/// What was sent and is not on the paper. It holds the one against the other, and so need not know why anything was left out.
/// </summary>
internal sealed class UnprintedText
{
    /// <summary>A symbol's data is given in brackets after the name of its type; plain text has none.</summary>
    private readonly List<(string? SymbolType, string Text)> lines = [];
    private readonly StringBuilder line = new();

    /// <param name="sent">What the stream asked for.</param>
    /// <param name="list">The paper.</param>
    /// <param name="isListCutShort">Whether layout stopped at a limit. A printer goes on, so what follows is not known to be lost.</param>
    public UnprintedText(SentText sent, DisplayList list, bool isListCutShort)
    {
        if (IsAllInOrder(sent, list))
            return;
        var shown = ShownCharacters(list);
        var symbols = list.Items.OfType<SymbolPicture>().Where(item => !item.Visible.IsEmpty()).Select(item => item.Source).ToHashSet();
        var operations = sent.Operations.ToList();
        if (isListCutShort)
        {
            var lastShown = operations.FindLastIndex(operation => operation is PrintText text && shown.ContainsKey(text.Characters));
            operations = operations[..Math.Max(0, lastShown)];
        }

        foreach (var operation in operations)
        {
            if (operation is PrintText text)
                AddLostWords(text.Characters, shown.GetValueOrDefault(text.Characters));
            else if (operation is Tab)
                AddGap();
            else
                EndLine();
            if (operation is PrintBarcode { Data.Length: > 0 } or PrintSymbol { Data.Length: > 0 } && !symbols.Contains(operation.Source))
                lines.Add(Describe(operation));
        }

        EndLine();
    }

    /// <summary>A line for each line or symbol; empty if everything was printed.</summary>
    public string Text =>
        string.Concat(lines.Select(own => own.SymbolType is null ? $"{own.Text}\n" : $"[{own.SymbolType}: {own.Text}]\n"));

    /// <summary>Hides every digit, and all of a symbol's data, whose bytes may stand for digits.</summary>
    public void HideDigits()
    {
        for (var i = 0; i < lines.Count; i++)
        {
            var (type, text) = lines[i];
            lines[i] = (type, type is null ? string.Concat(text.Select(c => char.IsDigit(c) ? '*' : c)) : "****");
        }
    }

    /// <summary>Nearly every job has all that it sent on the roll, in order. This finds that out without allocating.</summary>
    private static bool IsAllInOrder(SentText sent, DisplayList list)
    {
        var items = list.Items;
        var at = 0;
        foreach (var operation in sent.Operations)
        {
            if (operation is FeedLines or Tab)
                continue;
            var missing = operation is PrintText text ? text.Characters.Length : 1;
            for (; missing > 0 && at < items.Count; at++)
            {
                if (items[at].Clip is not null)
                    return false;
                missing -= ShareOf(items[at], operation);
            }

            if (missing > 0)
                return false;
        }

        return true;
    }

    /// <summary>How many of the operation's characters the item holds. A symbol counts as one.</summary>
    private static int ShareOf(Item item, PaperOperation operation) =>
        (item, operation) switch
        {
            (GlyphRun run, PrintText text) when run.Characters.Array == text.Characters => run.Characters.Count,
            (SymbolPicture, PrintBarcode or PrintSymbol) when item.Source == operation.Source => 1,
            _ => 0,
        };

    /// <summary>For each text that has a run on the paper, which of its characters can be seen.</summary>
    private static Dictionary<Character[], bool[]> ShownCharacters(DisplayList list)
    {
        Dictionary<Character[], bool[]> shown = [];
        foreach (var run in list.Items.OfType<GlyphRun>())
        {
            var text = run.Characters.Array!;
            if (!shown.TryGetValue(text, out var flags))
                shown[text] = flags = new bool[text.Length];
            for (var i = 0; i < run.Characters.Count; i++)
                flags[run.Characters.Offset + i] |= run.Clip is not { } clip || !run.CellOf(i).Intersect(clip).IsEmpty();
        }

        return shown;
    }

    private static (string Type, string Data) Describe(PaperOperation code)
    {
        var (type, data) = code switch
        {
            PrintBarcode barcode => (barcode.Type, barcode.Data),
            PrintSymbol symbol => (symbol.Type, symbol.Data),
            _ => throw new ArgumentException("It is no symbol.", nameof(code)),
        };
        var text = (Utf8.IsValid(data) ? Encoding.UTF8 : Encoding.Latin1).GetString(data);
        if (type == Symbology.Code128 && Code128Syntax.Parse(data).Text is { Length: > 0 } parsed)
            text = parsed;
        return (type.Name(), string.Concat(text.Select(c => char.IsControl(c) ? ' ' : c)));
    }

    /// <summary>A word that lost any of its characters is given whole, so that it can be found.</summary>
    private void AddLostWords(Character[] text, bool[]? shown)
    {
        for (var start = 0; start < text.Length;)
        {
            var isSpace = text[start].CodePoint == ' ';
            var end = start + 1;
            while (!isSpace && end < text.Length && text[end].CodePoint != ' ')
                end++;
            if (shown is not null && !shown.AsSpan(start..end).Contains(false))
                AddGap();
            else
                foreach (var character in text.AsSpan(start..end))
                    line.Append(Rune.TryCreate(character.CodePoint, out var rune) && !Rune.IsControl(rune) ? rune.ToString() : " ");
            start = end;
        }
    }

    private void AddGap()
    {
        if (line.Length > 0 && line[^1] != ' ')
            line.Append(' ');
    }

    private void EndLine()
    {
        if (line.ToString().Trim() is { Length: > 0 } text)
            lines.Add((null, text));
        line.Clear();
    }
}
