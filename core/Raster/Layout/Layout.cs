namespace VirtualPrinter.Raster;

/// <summary>Turns the interpreter's operations into a display list, by the printer's rules for lines and paper.</summary>
internal sealed class Layout(Profile model, LayoutReport report) : IPaper
{
    private const int DefaultTabColumns = 8;

    /// <summary>A feed in dots counts as blank lines of text, of at least this height each.</summary>
    private const int ShortestBlankLineDots = 24;
    private const int ShortestStripDots = 8;

    private readonly Line line = new();
    private readonly SymbolSetter symbols = new(model, report);
    private readonly Stretches stretches = new();
    private readonly Eraser eraser = new(report);
    private readonly RowSetter rows = new(report);
    private Roll roll = new(model, report);
    private Page? page;

    /// <summary>The settings that came with the operation being applied.</summary>
    private PrintSettings style = null!;

    /// <summary>Null once the strip is followed by anything but a move along the line, or one feed that repeats it.</summary>
    private RasterStrip? lastStrip;

    /// <summary>Whether a full line has ended ESC SO's double width. The interpreter measures no lines, so it cannot know.</summary>
    private bool hasWideLineEnded;

    public DisplayList List => roll.List;

    /// <inheritdoc cref="Roll.IsFull"/>
    public bool IsFull => roll.IsFull;

    public bool HasUnprintedLine => page is null && line.Items.Count > 0;

    public bool HasUnprintedPage => page is not null && (page.IsDirty || line.Items.Count > 0);

    private int LineSpacingDots => page is null ? style.LineSpacingDots : style.PageLineSpacingDots;

    /// <summary>The length of a whole line.</summary>
    private int RoomDots => page?.LineDots ?? Math.Min(style.AreaWidthDots, model.WidthDots - style.LeftMarginDots);

    /// <summary>Keeps the unfinished line or page, and forgets what has been printed: that was the job before.</summary>
    public void StartFreshPaper()
    {
        roll = new(model, report);
        rows.Begin(roll);
    }

    public void Apply(PaperOperation operation)
    {
        if (operation.IsDropped)
            return;
        style = operation.Style;
        DropEndedWideLine();
        report.Offset = operation.Source.Offset;
        var stripBefore = lastStrip;
        if (operation is not MoveAcross)
            lastStrip = null;
        switch (operation)
        {
            case PrintText text:
                Write(text);
                break;
            case FeedLines feed:
                Feed(feed.Count == 0 ? 0 : LineSpacingDots, Math.Max(0, feed.Count - 1));
                break;
            case FeedDots { Dots: < 0 } feed:
                FeedBack(Math.Min(-feed.Dots, model.LongestFeedDots));
                break;
            case FeedDots feed:
                if (stripBefore is { IsFedAgain: false } strip && feed.Dots > 0 && feed.Dots % strip.HeightDots == 0)
                    lastStrip = strip with { IsFedAgain = true };
                FeedBy(Math.Min(feed.Dots, model.LongestFeedDots));
                break;
            case FeedToMark:
                FeedBy(DotsToNextMark());
                break;
            case FeedToStop feed:
                FeedBy(Math.Min(DotsToNext(feed), model.LongestFeedDots));
                break;
            case PrintRow or SkipRows or BeginRows or DiscardRows or EndRows:
                rows.Apply(operation, roll);
                break;
            case BeginWideLine:
                hasWideLineEnded = false;
                break;
            case PrintImage image:
                Print(image, stripBefore);
                break;
            case PrintBarcode or PrintSymbol:
                PrintCode(operation);
                break;
            case Tab:
                GoToTabStop();
                break;
            case MoveAcross move:
                MoveTo(move.Relative ? line.Cursor + move.Dots : move.Dots);
                break;
            case MoveDown move:
                Settle()?.Move(move);
                break;
            case FillBox fill:
                page?.Place(new Picture(null, 1, 1) { Box = fill.Box, Source = fill.Source }, fill.Box.Y);
                break;
            case ChangePage change:
                Change(change.Action);
                break;
            case StretchOperation stretch:
                stretches.Apply(stretch, roll);
                break;
            case DiscardLine:
                line.Clear();
                break;
            case AddMark mark:
                roll.Mark(mark.Kind, mark.Source.Offset, mark.Times);
                break;
        }
    }

    private static bool ContinuesRun(Character[] text, int index) =>
        text[index].Wide == text[index - 1].Wide && !ThaiMarks.StacksAt(text, index);

    private void Write(PrintText text)
    {
        var characters = text.Characters;
        var room = RoomDots;
        GlyphStyle? glyphs = null;
        for (var at = 0; at < characters.Length && !roll.IsFull;)
        {
            if (ThaiMarks.IsMark(characters[at].CodePoint) && ThaiMarks.Bearer(line) is { } letter)
            {
                Stack(new(characters, at, 1), letter, text.Source);
                at++;
                continue;
            }

            var wide = characters[at].Wide;
            if (glyphs?.Wide != wide)
                glyphs = GlyphStyle.Of(style, model, page is not null, wide);
            var wraps = line.Cursor > 0 && line.Cursor + glyphs.Advance > room;
            if (wraps)
            {
                Wrap();
                glyphs = GlyphStyle.Of(style, model, page is not null, wide);
            }

            // An area too narrow for one character is widened to hold it.
            var fit = Math.Max(1, (room - line.Cursor) / glyphs.Advance);
            var count = 1;
            while (count < fit && at + count < characters.Length && ContinuesRun(characters, at + count))
                count++;
            line.Append(
                new GlyphRun(new(characters, at, count), glyphs)
                {
                    Box = new(0, 0, count * glyphs.Advance, glyphs.Height),
                    Ascent = glyphs.Ascent,
                    Red = style.Red,
                    Source = text.Source,
                    Wrapped = wraps,
                }
            );
            at += count;
        }
    }

    private void Stack(ArraySegment<Character> mark, GlyphRun letter, (int Offset, int Length) source)
    {
        var glyphs = letter.Style with { Stacks = true, Underline = 0 };
        line.Put(
            new GlyphRun(mark, glyphs)
            {
                Box = new(-glyphs.Pitch, 0, glyphs.Pitch, glyphs.Height),
                Ascent = glyphs.Ascent,
                Red = letter.Red,
                Source = source,
            }
        );
    }

    /// <summary>Prints a line because it is full.</summary>
    private void Wrap()
    {
        Feed(LineSpacingDots);
        hasWideLineEnded = true;
        DropEndedWideLine();
    }

    private void DropEndedWideLine()
    {
        if (hasWideLineEnded && style.WideLine)
            style = style with { WideLine = false };
    }

    private void Print(PrintImage image, RasterStrip? stripBefore)
    {
        var room = RoomDots;
        if (image.InLine && page is not null && line.Cursor >= room)
            Wrap();
        var wanted = Math.Max(image.Dots.Width, image.RedDots?.Width ?? 0) * image.ScaleX;
        var height = Math.Max(image.Dots.Height, image.RedDots?.Height ?? 0) * image.ScaleY;
        var width = Math.Min(wanted, Math.Max(0, room - line.Cursor));
        if (width < wanted)
            report.Add(Problem.TooWide, $"An image is {wanted} dots wide where {width} are free; the rest is dropped.");

        // A column image ends level with font A's cell, so that a band of 24 dots makes a line of 24.
        var ascent = image.InLine ? height - (model.Fonts[0].Height - model.Fonts[0].Baseline) : height;
        Picture Plane(Bitmap dots, bool red) =>
            new(dots, image.ScaleX, image.ScaleY)
            {
                Box = new(0, 0, width, height),
                Ascent = ascent,
                Red = red,
                Source = image.Source,
            };
        if (image.RedDots is not null)
            line.Put(Plane(image.RedDots, red: true));
        var picture = Plane(image.Dots, red: image.InLine && style.Red);
        if (image.KeepsPagePosition && page is not null)
            line.Put(picture);
        else
            line.Append(picture);
        if (image.InLine || page is not null)
            return;

        // Some drivers follow each strip of a page with a feed of the strip's own height, for printers that do not
        // advance by themselves. Feeding twice would slice the page with white bands.
        var isStrip = model.Quirks.JoinsRasterStrips && !roll.HasText && height >= ShortestStripDots && wanted * 2 > room;
        if (isStrip && stripBefore is { IsFedAgain: true } strip)
            roll.Unfeed(strip.HeightDots);
        roll.Advance(Flush(image.TurnsUpsideDown));
        if (isStrip)
            lastStrip = new(height, IsFedAgain: false);
    }

    private void PrintCode(PaperOperation code)
    {
        if (roll.IsFull)
            return;
        var (items, width, height) = symbols.Set(code, RoomDots - line.Cursor);
        foreach (var item in items)
            line.Put(item);
        line.MoveTo(line.Cursor + width);
        if (page is null && code is not PrintBarcode { InLine: true })
            roll.Advance(Math.Max(height, Flush()));
    }

    private void GoToTabStop()
    {
        var room = RoomDots;
        var every = DefaultTabColumns * model.ColumnDots;

        // At the end of the line a tab prints it and starts from the next.
        if (line.Cursor >= room && style.TabStopsDots is not [])
            Wrap();
        var stop = style.TabStopsDots is { } stops
            ? stops.FirstOrDefault(dots => dots > line.Cursor)
            : ((line.Cursor / every) + 1) * every;
        if (stop > 0)
            line.MoveTo(Math.Min(stop, room));
    }

    private void MoveTo(int dots)
    {
        if (dots >= 0 && dots <= RoomDots)
            line.MoveTo(dots);
        else
            report.Add(Problem.BadParameter, $"Position {dots} is outside the print area and is ignored.");
    }

    private void FeedBy(int dots)
    {
        var wasEmpty = line.Items.Count == 0;
        Advance(Math.Max(dots, Flush()));
        if (wasEmpty && page is null && roll.HasText)
            roll.Row += dots / Math.Max(ShortestBlankLineDots, LineSpacingDots);
    }

    /// <summary>The first black mark that is ahead and clear of the line. A job is taken to start at a mark.</summary>
    private int DotsToNextMark()
    {
        var pitch = model.MarkPitchDots;
        var marksPassed = (roll.Y + Math.Max(0, line.Height - 1)) / pitch;
        return ((marksPassed + 1) * pitch) - roll.Y;
    }

    private int DotsToNext(FeedToStop feed)
    {
        var onPage = feed.PageDots > 0 ? roll.SheetDots % feed.PageDots : roll.SheetDots;
        var stop = feed.StopsDots.FirstOrDefault(dots => dots > onPage, feed.PageDots);
        return Math.Max(0, stop - onPage);
    }

    /// <summary>The roll first moves past the line, so that the picture is long enough to show it.</summary>
    private void FeedBack(int dots)
    {
        var forwards = Flush();
        Advance(forwards);
        Advance(-dots - forwards);
    }

    /// <summary>A line takes its own height or the spacing, whichever is more; further lines take the spacing.</summary>
    private void Feed(int spacingDots, int moreLines = 0)
    {
        var blankLines = moreLines + (line.Items.Count == 0 && spacingDots > 0 ? 1 : 0);
        var dots = Math.Max(spacingDots, Flush()) + (moreLines * spacingDots);
        Advance(Math.Min(dots, model.LongestFeedDots));
        if (page is null)
            roll.Row += Math.Min(blankLines, int.MaxValue / 2 - roll.Row);
    }

    private void Advance(int dots)
    {
        if (page is null)
            roll.Advance(dots);
        else
            page.Advance(dots);
    }

    /// <summary>Prints the line, and returns the least feed that it needs: its height on the roll, and none on a page.</summary>
    private int Flush(bool turnsUpsideDown = true)
    {
        var height = page is null ? line.Height : 0;
        if (page is not null)
            page.Place(line);
        else if (line.Items.Count > 0)
            PrintLineOnRoll(upsideDown: style.UpsideDown && turnsUpsideDown);
        line.Clear();
        return height;
    }

    private void PrintLineOnRoll(bool upsideDown)
    {
        var left = LineStart();
        var textRows = 0;

        // A barcode's caption is read on a row of its own, after all that shares the line with the bars.
        var hasCaption = line.Items.Exists(item => item.Reading.Row > 0);
        foreach (var item in hasCaption ? [.. line.Items.OrderBy(item => item.Reading.Row)] : line.Items)
        {
            var box = item.Box with { X = left + item.Box.X, Y = line.Ascent - item.Ascent };
            if (item is GlyphRun or SymbolPicture)
                textRows = Math.Max(textRows, item.Reading.Row + 1);
            item.Reading = (roll.Row + item.Reading.Row, box.X + item.ReadingShift);
            item.Box = upsideDown ? box with { X = model.WidthDots - box.Right(), Y = line.Height - box.Bottom() } : box;
            item.Turn = upsideDown ? Turn.UpsideDown : Turn.None;
            roll.Add(item);
        }

        roll.Row += textRows;
    }

    /// <summary>A line that is wider than the print area takes what it needs from the left margin.</summary>
    private int LineStart()
    {
        var spare = RoomDots - line.Extent;
        if (spare < 0)
            return Math.Clamp(model.WidthDots - line.Extent, 0, style.LeftMarginDots);
        var halvesOfSpare = (int)style.Justification;
        return style.LeftMarginDots + (spare * halvesOfSpare / 2);
    }

    /// <summary>Puts what the line holds on the page, and keeps the position along it.</summary>
    private Page? Settle()
    {
        page?.Place(line);
        line.Clear(line.Cursor);
        return page;
    }

    private void Change(PageAction action)
    {
        Settle();
        switch (action)
        {
            case PageAction.Begin:
                page = new(model, style, report, eraser);
                break;
            case PageAction.NewArea:
                page?.NewArea(style);
                break;
            case PageAction.EraseArea:
                page?.EraseArea();
                return;
            case PageAction.Print:
                page?.PrintOn(roll);
                return;
            case PageAction.End:
                if (page is { IsDirty: true, IsEmpty: false })
                    report.Add(Problem.Unprinted, "Page mode is left before FF has printed the page.");
                page = null;
                break;
        }

        line.Clear();
    }

    /// <summary>A wide raster image that may be one slice of a page, and whether a feed of its own height has followed it.</summary>
    private readonly record struct RasterStrip(int HeightDots, bool IsFedAgain);
}
