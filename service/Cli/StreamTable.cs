using System.Globalization;

namespace VirtualPrinter.Service;

/// <summary>A capture's conversations, a line each.</summary>
internal static class StreamTable
{
    private static readonly string[] Heads = ["Stream", "Over", "Till", "Printer", "Sent", "Replied", "Began (UTC)", "Looks like"];

    public static string Of(IReadOnlyList<CapturedStream> streams)
    {
        if (streams.Count == 0)
            return "No conversation carries data." + Environment.NewLine;
        List<string[]> rows = [Heads, .. streams.Select(Cells)];
        var widths = Heads.Select((_, column) => rows.Max(row => row[column].Length)).ToList();
        string Line(string[] row) => string.Join("  ", row.Select((cell, column) => cell.PadRight(widths[column]))).TrimEnd();
        return string.Concat(rows.Select(row => Line(row) + Environment.NewLine));
    }

    private static string[] Cells(CapturedStream stream) =>
        [
            $"{stream.Number}",
            stream.Transport,
            stream.Till,
            stream.Printer,
            $"{stream.SentBytes}",
            $"{stream.ReplyBytes}",
            stream.Began?.ToString("yyyy-MM-dd HH:mm:ss", CultureInfo.InvariantCulture) ?? "",
            EnumWords.Word(stream.Likeness),
        ];
}
