namespace VirtualPrinter.Raster;

/// <summary>Turns the interpreter's operations into a display list, by the printer's rules for lines and paper.</summary>
internal sealed class Layout(Profile model, LayoutReport report) : IPaper
{
    private readonly Line line = new();
    private readonly SymbolSetter symbols = new(model, report);
    private Roll roll = new(model, report);
    private Page? page;

    /// <summary>The height of the raster strip just printed, and whether a feed that repeats it has followed.</summary>
    private (int Dots, bool Fed) strip;

    public DisplayList List => roll.List;

    public bool HasUnprintedLine => page is null && line.Items.Count > 0;

    public bool HasUnprintedPage => page is not null && (page.IsDirty || line.Items.Count > 0);

    /// <summary>Keeps the unfinished line or page, and forgets what has been printed: that was the job before.</summary>
    public void StartFreshPaper() => roll = new(model, report);

    public void Apply(PaperOperation cause)
    {
        var before = strip;
        if (cause is not MoveAcross)
            strip = default;
        switch (cause)
        {
            case PrintText text:
                Write(text.Characters, cause);
                break;
            case FeedLines feed:
                Feed(cause, feed.Count == 0 ? 0 : LineSpacing(cause), Math.Max(0, feed.Count - 1));
                break;
            case FeedDots feed:
                if (before is { Dots: > 0, Fed: false } && feed.Dots > 0 && feed.Dots % before.Dots == 0)
                    strip = (before.Dots, true);
                FeedBy(feed.Dots, cause);
                break;
            case PrintImage image:
                Print(image, before, cause);
                break;
            case PrintBarcode or PrintSymbol:
                PrintCode(cause);
                break;
            case Tab:
                GoToTabStop(cause);
                break;
            case MoveAcross move:
                MoveTo(move.Relative ? line.Cursor + move.Dots : move.Dots, cause);
                break;
            case MoveDown move:
                Settle(cause)?.Move(move);
                break;
            case FillBox fill:
                page?.Place(new Picture(null, 1, 1) { Box = fill.Box, Source = cause.Source }, fill.Box.Y, cause);
                break;
            case ChangePage change:
                Change(change.Action, cause);
                break;
            case DiscardLine:
                line.Clear();
                break;
            case AddMark mark:
                roll.Mark(mark.Kind, cause);
                break;
        }
    }

    private int LineSpacing(PaperOperation cause) => page is null ? cause.Style.LineSpacingDots : cause.Style.PageLineSpacingDots;

    private int Room(PaperOperation cause) =>
        page?.LineDots ?? Math.Min(cause.Style.AreaWidthDots, model.WidthDots - cause.Style.LeftMarginDots);

    private void Write(Character[] characters, PaperOperation cause)
    {
        var room = Room(cause);
        GlyphStyle? style = null;
        for (var at = 0; at < characters.Length && !roll.IsFull;)
        {
            var wide = characters[at].Wide;
            if (style?.Wide != wide)
                style = GlyphStyle.Of(cause.Style, model, page is not null, wide);
            var wraps = line.Cursor > 0 && line.Cursor + style.Advance > room;
            if (wraps)
                Feed(cause, LineSpacing(cause));

            // An area too narrow for one character is widened to hold it.
            var (fit, count) = (Math.Max(1, (room - line.Cursor) / style.Advance), 1);
            while (count < fit && at + count < characters.Length && characters[at + count].Wide == wide)
                count++;
            line.Append(
                new GlyphRun(new(characters, at, count), style)
                {
                    Box = new(0, 0, count * style.Advance, style.Height),
                    Ascent = style.Ascent,
                    Red = cause.Style.Red,
                    Source = cause.Source,
                    Wrapped = wraps,
                }
            );
            at += count;
        }
    }

    private void Print(PrintImage image, (int Dots, bool Fed) before, PaperOperation cause)
    {
        var room = Room(cause);
        var (wanted, height) = (
            Math.Max(image.Dots.Width, image.RedDots?.Width ?? 0) * image.ScaleX,
            Math.Max(image.Dots.Height, image.RedDots?.Height ?? 0) * image.ScaleY
        );
        var width = Math.Min(wanted, Math.Max(0, room - line.Cursor));
        if (width < wanted)
            report.Add(cause, Problem.TooWide, $"An image is {wanted} dots wide where {width} are free; the rest is dropped.");

        // A column image ends level with font A's cell, so that a band of 24 dots makes a line of 24.
        var ascent = image.InLine && page is null ? height - (model.Fonts[0].Height - model.Fonts[0].Baseline) : height;
        Picture Plane(Bitmap dots, bool red) =>
            new(dots, image.ScaleX, image.ScaleY)
            {
                Box = new(0, 0, width, height),
                Ascent = ascent,
                Red = red,
                Source = cause.Source,
            };
        if (image.RedDots is not null)
            line.Put(Plane(image.RedDots, true));
        line.Append(Plane(image.Dots, image.InLine && cause.Style.Red));
        if (image.InLine || page is not null)
            return;

        // Some drivers follow each strip of a page with a feed of the strip's own height, for printers that do not
        // advance by themselves. Feeding twice would slice the page with white bands.
        var isStrip = model.Quirks.JoinsRasterStrips && !roll.HasText && height >= 8 && wanted * 2 > room;
        if (isStrip && before.Fed)
            roll.Unfeed(before.Dots);
        roll.Advance(Flush(cause, image.TurnsUpsideDown), cause);
        if (isStrip)
            strip = (height, false);
    }

    private void PrintCode(PaperOperation cause)
    {
        if (roll.IsFull)
            return;
        var (items, width, height) = symbols.Set(cause, Room(cause) - line.Cursor);
        foreach (var item in items)
            line.Put(item);
        line.MoveTo(line.Cursor + width);
        if (page is null)
            roll.Advance(Math.Max(height, Flush(cause)), cause);
    }

    private void GoToTabStop(PaperOperation cause)
    {
        var (room, every) = (Room(cause), 8 * model.Fonts[0].Width);

        // At the end of the line a tab prints it and starts from the next.
        if (line.Cursor >= room && cause.Style.TabStopsDots is not [])
            Feed(cause, LineSpacing(cause));
        var stop = cause.Style.TabStopsDots is { } stops
            ? stops.FirstOrDefault(dots => dots > line.Cursor)
            : ((line.Cursor / every) + 1) * every;
        if (stop > 0)
            line.MoveTo(Math.Min(stop, room));
    }

    private void MoveTo(int dots, PaperOperation cause)
    {
        if (dots >= 0 && dots <= Room(cause))
            line.MoveTo(dots);
        else
            report.Add(cause, Problem.BadParameter, $"Position {dots} is outside the print area and is ignored.");
    }

    private void FeedBy(int dots, PaperOperation cause)
    {
        var wasEmpty = line.Items.Count == 0;
        if (dots < 0)
        {
            Advance(Flush(cause) is var height && page is null ? height : 0, cause);
            Advance(dots - (page is null ? height : 0), cause);
            return;
        }

        Advance(Math.Max(dots, Flush(cause)), cause);
        if (wasEmpty && page is null && roll.HasText)
            roll.Row += dots / Math.Max(24, LineSpacing(cause));
    }

    /// <summary>A line takes its own height or the spacing, whichever is more; further lines take the spacing.</summary>
    private void Feed(PaperOperation cause, int spacingDots, int moreLines = 0)
    {
        var blankLines = moreLines + (line.Items.Count == 0 && spacingDots > 0 ? 1 : 0);
        Advance(Math.Max(spacingDots, Flush(cause)) + (moreLines * spacingDots), cause);
        if (page is null)
            roll.Row += Math.Min(blankLines, int.MaxValue / 2 - roll.Row);
    }

    private void Advance(int dots, PaperOperation cause)
    {
        if (page is null)
            roll.Advance(dots, cause);
        else
            page.Advance(dots);
    }

    /// <summary>Prints the line where the paper stands, and returns its height.</summary>
    private int Flush(PaperOperation cause, bool turnsUpsideDown = true)
    {
        var (s, height) = (cause.Style, line.Height);
        if (page is not null)
            page.Place(line, cause);
        else if (line.Items.Count > 0)
        {
            var spare = Room(cause) - line.Extent;
            var left =
                spare >= 0
                    ? s.LeftMarginDots + (spare * (int)s.Justification / 2)
                    : Math.Clamp(model.WidthDots - line.Extent, 0, s.LeftMarginDots);
            var rows = 0;
            foreach (var item in line.Items)
            {
                var box = item.Box with { X = left + item.Box.X, Y = line.Ascent - item.Ascent };
                rows = Math.Max(rows, item is GlyphRun or SymbolPicture ? item.Reading.Row + 1 : 0);
                item.Reading = (roll.Row + item.Reading.Row, box.X);
                (item.Box, item.Turns) =
                    s.UpsideDown && turnsUpsideDown
                        ? (box with { X = model.WidthDots - box.Right(), Y = height - box.Bottom() }, 2)
                        : (box, 0);
                roll.Add(item, cause);
            }

            roll.Row += rows;
        }

        line.Clear();
        return height;
    }

    /// <summary>Puts what the line holds on the page, and keeps the position along it.</summary>
    private Page? Settle(PaperOperation cause)
    {
        page?.Place(line, cause);
        line.Clear(line.Cursor);
        return page;
    }

    private void Change(PageAction action, PaperOperation cause)
    {
        Settle(cause);
        switch (action)
        {
            case PageAction.Begin:
                page = new(cause.Style, report);
                break;
            case PageAction.NewArea:
                page?.NewArea(cause.Style);
                break;
            case PageAction.EraseArea:
                page?.EraseArea();
                return;
            case PageAction.Print:
                page?.PrintOn(roll, cause);
                return;
            case PageAction.End:
                if (page is { IsDirty: true, IsEmpty: false })
                    report.Add(cause, Problem.Unprinted, "Page mode is left before FF has printed the page.");
                page = null;
                break;
        }

        line.Clear();
    }
}
