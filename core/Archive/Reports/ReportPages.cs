using System.Text;
using System.Text.Json;
using System.Text.Json.Nodes;

namespace VirtualPrinter.Archive;

/// <summary>Sets lines and pictures on A4 pages, as a printer with very wide paper would. Text is never read as commands.</summary>
internal sealed class ReportPages(PdfWriter pdf)
{
    /// <summary>Of the printed area.</summary>
    public const int WidthDots = PageWidthDots - (2 * MarginDots);

    private const int PageWidthDots = 1678;
    private const int PageHeightDots = 2373;
    private const int MarginDots = 95;
    private const int LineDots = 32;
    private const string Indent = "    ";

    private static readonly Profile Model = WidePrinter();
    private static readonly PrintSettings Plain = Model.PowerOn with
    {
        LeftMarginDots = MarginDots,
        AreaWidthDots = WidthDots,
        LineSpacingDots = LineDots,
    };

    private Layout? page;
    private int usedDots;
    private string? bookmark;

    public static int Columns => WidthDots / Model.ColumnDots;

    /// <summary>A table's header, which each new page begins with.</summary>
    public string? RunningHeader { get; set; }

    public void Title(string text)
    {
        MakeRoom(2 * LineDots);
        Print(text, Plain with { Bold = true, WidthScale = 2, HeightScale = 2 }, 2 * LineDots);
    }

    public void Heading(string text)
    {
        const int LinesKeptTogether = 4;
        RunningHeader = null;
        MakeRoom(LinesKeptTogether * LineDots);
        bookmark ??= text;
        Feed(LineDots);
        Print(text, Plain with { Bold = true }, LineDots);
    }

    public void Header(string text)
    {
        Lines(text, Plain with { UnderlineDots = 1 });
        RunningHeader = text;
    }

    public void Text(string text) => Lines(text, Plain);

    public void Picture(Bitmap dots)
    {
        MakeRoom(LineDots + dots.Height);
        Feed(LineDots);
        page!.Apply(new PrintImage(dots) { Style = Plain });
        usedDots += dots.Height;
    }

    public void EndPage()
    {
        if (page is null)
            return;
        Feed(PageHeightDots - MarginDots - usedDots);
        Print($"Page {pdf.PageCount + 1}", Plain, LineDots);
        page.List.HeightDots = PageHeightDots;
        pdf.Add(page.List, bookmark);
        page = null;
        bookmark = null;
    }

    private static Profile WidePrinter()
    {
        var json = JsonNode.Parse(BuiltIn.Profiles.Default.Stored.Bytes)!;
        json["widthDots"] = PageWidthDots;
        return BuiltIn.Profiles.Parse(JsonSerializer.SerializeToUtf8Bytes(json), "of a report");
    }

    /// <summary>Breaks a long line after a space where there is one, and indents the rest.</summary>
    private static IEnumerable<string> Wrapped(string text)
    {
        while (ReportTable.WidthOf(text) > Columns)
        {
            var end = Math.Min(text.Length, Columns);
            while (ReportTable.WidthOf(text[..end]) > Columns || char.IsHighSurrogate(text[end - 1]))
                end--;
            var space = text.LastIndexOf(' ', end - 1);
            end = space > Indent.Length ? space : end;
            yield return text[..end].TrimEnd();
            text = Indent + text[end..].TrimStart();
        }

        yield return text;
    }

    private void Lines(string text, PrintSettings style)
    {
        foreach (var line in Wrapped(text))
        {
            MakeRoom(LineDots);
            Print(line, style, LineDots);
        }
    }

    private void MakeRoom(int heightDots)
    {
        if (usedDots + heightDots > PageHeightDots - MarginDots - LineDots)
            EndPage();
        if (page is not null)
            return;
        page = new(Model, new());
        usedDots = 0;
        Feed(MarginDots);
        if (RunningHeader is { } header)
            Header(header);
    }

    private void Feed(int dots)
    {
        page!.Apply(new FeedDots(dots) { Style = Plain });
        usedDots += dots;
    }

    private void Print(string line, PrintSettings style, int heightDots)
    {
        Character[] characters =
        [
            .. from rune in line.EnumerateRunes()
            let codePoint = Rune.IsControl(rune) ? ' ' : rune.Value
            select new Character(codePoint, Offset: 0, Length: 1, TextReading.IsWide(codePoint)),
        ];
        if (characters.Length > 0)
            page!.Apply(new PrintText(characters) { Style = style });
        Feed(heightDots);
    }
}
