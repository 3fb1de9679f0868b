using System.Text;

namespace VirtualPrinter.Epos;

/// <summary>Text and feeds, and the words of what is no proper element.</summary>
internal static class TextElements
{
    private static readonly char[] Motions = ['\n', '\t'];

    public static void Text(EposInterpreter printer, Element element)
    {
        if (element.Piece.Attributes.Count > 0)
            SetAttributes(printer, element);
        Write(printer, element.Content);
        if (element.Content.Length == 0)
            printer.Explain($"Set {(element.Piece.Attributes.Count > 0 ? element.Spelled : "nothing")}");
        else if (element.Piece.Attributes.Count == 0)
            printer.Explain($"“{Element.Excerpt(element.Content)}”");
        else
            printer.Explain($"“{Element.Excerpt(element.Content)}”, with {element.Spelled}");
    }

    public static void Feed(EposInterpreter printer, Element element)
    {
        Styles.SetLineSpacing(printer, element);
        if (element.Number("unit", 0, byte.MaxValue) is { } dots)
        {
            printer.Feed(new FeedDots(dots), dots);
            printer.Explain($"Print and feed {dots} dots");
        }
        else if (element.OneOf("pos", "peeling", "cutting", "current_tof", "next_tof") is { } position)
            FeedTo(printer, position);
        else
        {
            var lines = element.Number("line", 0, byte.MaxValue) ?? 1;
            printer.Feed(new FeedLines(lines), lines * printer.LineSpacingDots);
            printer.Explain($"Print and feed {lines} lines");
        }
    }

    public static void Unknown(EposInterpreter printer, Element element)
    {
        printer.Report(Problem.BadElement, "An element is not one of ePOS-Print's, and is passed over.");
        PassOver(printer, element.Content);
    }

    public static void Stray(EposInterpreter printer, Element element)
    {
        if (!printer.Document.HasStrayText)
            return;
        var words = Markup.Words(printer.Document.Source(element.Piece));
        if (words.Length == 0)
            return;
        printer.Report(Problem.BadElement, "Text stands outside any element, and is passed over.");
        printer.Explain($"Text outside any element");
        PassOver(printer, words);
    }

    public static void Salvage(EposInterpreter printer, Element element)
    {
        PageElements.Finish(printer);
        printer.Settings = printer.Profile.PowerOn;
        printer.IsTextBlank = false;
        Write(printer, Markup.Words(printer.Document.Source(element.Piece)));
        printer.PrintPendingLine();
    }

    /// <summary>Keeps words that are not printed where they can be found.</summary>
    public static void PassOver(EposInterpreter printer, string words)
    {
        foreach (var line in words.Split('\n', StringSplitOptions.RemoveEmptyEntries | StringSplitOptions.TrimEntries))
        {
            printer.Did(Effect.Print);
            printer.PassOver(new PrintText(Characters(printer, line)));
        }
    }

    private static void SetAttributes(EposInterpreter printer, Element element)
    {
        Styles.SetCharacters(printer, element);
        Styles.SetPlacement(printer, element);
        Styles.SetLineSpacing(printer, element);
        if (element.Dots("x") is { } x)
        {
            printer.AtLineStart &= x == 0;
            printer.Draw(new MoveAcross(x, Relative: false));
        }

        if (element.Dots("y") is { } y && printer.RequirePage("The y of <text>"))
            printer.Draw(new MoveDown(y, Relative: false));
    }

    private static void FeedTo(EposInterpreter printer, string position)
    {
        printer.Explain($"Print and feed to the position {position}");
        if (position == "next_tof" && printer.Profile.MarkPitchDots > 0)
        {
            printer.Feed(new FeedToMark(), printer.Profile.MarkPitchDots);
            return;
        }

        printer.PrintPendingLine();
        printer.Report(Problem.NotDrawn, $"The feed to the position {position} of a label is not drawn.");
    }

    /// <summary>Only LF and HT move the paper or the head. No other character can act on the printer.</summary>
    private static void Write(EposInterpreter printer, ReadOnlySpan<char> text)
    {
        while (text.IndexOfAny(Motions) is >= 0 and var at)
        {
            WriteRun(printer, text[..at]);
            if (text[at] == '\n')
                printer.Feed(new FeedLines(1), printer.LineSpacingDots);
            else
            {
                printer.AtLineStart = false;
                printer.Draw(new Tab());
            }

            text = text[(at + 1)..];
        }

        WriteRun(printer, text);
    }

    private static void WriteRun(EposInterpreter printer, ReadOnlySpan<char> text)
    {
        if (Characters(printer, text) is not { Length: > 0 } characters)
            return;
        printer.Did(Effect.Print);
        printer.FillLine();
        if (printer.IsTextBlank)
        {
            printer.Report(Problem.Skipped, "Text in the colour none takes its place and leaves no ink.");
            printer.PassOver(new PrintText(characters));
            characters = Array.ConvertAll(characters, character => character with { CodePoint = ' ' });
        }

        printer.Draw(new PrintText(characters));
    }

    private static Character[] Characters(EposInterpreter printer, ReadOnlySpan<char> text)
    {
        List<Character> characters = [];
        foreach (var rune in text.EnumerateRunes())
        {
            if (rune.Value == '\r')
                continue;
            var codePoint = Rune.IsControl(rune) ? ' ' : rune.Value;
            characters.Add(new(codePoint, printer.Source.Offset, Length: 0, TextReading.IsWide(codePoint)));
        }

        return [.. characters];
    }
}
