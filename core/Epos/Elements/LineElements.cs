namespace VirtualPrinter.Epos;

/// <summary>Ruled lines, on the roll and on a page.</summary>
internal static class LineElements
{
    private static readonly string[] Styles = ["thin", "medium", "thick", "thin_double", "medium_double", "thick_double"];

    public static void Across(EposInterpreter printer, Element element)
    {
        if (!printer.RequireRoll("<hline>") || !element.Requires("x1", "x2"))
            return;
        if (element.Dots("x1") is not { } x1 || element.Dots("x2") is not { } x2)
            return;
        var pen = PenOf(element);
        var left = Math.Min(x1, x2);
        var width = Math.Min(Math.Max(x1, x2) + 1, printer.Profile.WidthDots);
        var row = Bitmap.From(width, 1, (x, _) => x >= left);
        var dots = new Bitmap(width, pen.Breadth);
        foreach (var stroke in pen.Strokes)
            for (var y = stroke; y < stroke + pen.Dots; y++)
                row.Row(0).CopyTo(dots.Row(y));
        printer.Explain($"A line across the paper from dot {x1} to {x2}");
        printer.BeginBlock(pen.Breadth);
        var style = printer.Settings;
        printer.Settings = style with { Justification = Justification.Left, LeftMarginDots = 0, AreaWidthDots = printer.Profile.WidthDots };
        printer.DrawBlock(new PrintImage(dots));
        printer.Settings = style;
    }

    public static void BeginDown(EposInterpreter printer, Element element)
    {
        if (!printer.RequireRoll("<vline-begin>") || !element.Requires("x") || element.Dots("x") is not { } x)
            return;
        var pen = PenOf(element);
        printer.Explain($"Begin a line down the paper at dot {x}");
        if (!printer.OpenRules.TryAdd(x, pen))
            return;
        foreach (var stroke in pen.Strokes)
            printer.Draw(new BeginRule(x + stroke, pen.Dots));
    }

    public static void EndDown(EposInterpreter printer, Element element)
    {
        if (element.Requires("x") && element.Dots("x") is { } x)
            EndRule(printer, x);
    }

    public static void EndRule(EposInterpreter printer, int x)
    {
        if (!printer.OpenRules.Remove(x, out var pen))
            return;
        foreach (var stroke in pen.Strokes)
            printer.Draw(new EndRule(x + stroke));
    }

    public static void Line(EposInterpreter printer, Element element)
    {
        if (BoxOf(printer, element) is not { } box)
            return;
        if (box.Width > 1 && box.Height > 1)
        {
            printer.Report(Problem.NotDrawn, "A slanting line is not drawn.");
            return;
        }

        var pen = PenOf(element);
        foreach (var stroke in pen.Strokes)
        {
            var across = box with { Y = box.Y + stroke, Height = pen.Dots };
            var down = box with { X = box.X + stroke, Width = pen.Dots };
            printer.Draw(new FillBox(box.Height == 1 ? across : down));
        }
    }

    public static void Rectangle(EposInterpreter printer, Element element)
    {
        if (BoxOf(printer, element) is not { } outer)
            return;
        var pen = PenOf(element);
        foreach (var inset in pen.Strokes)
        {
            var box = new Box(outer.X + inset, outer.Y + inset, outer.Width - (2 * inset), outer.Height - (2 * inset));
            if (box.IsEmpty())
                return;
            printer.Draw(new FillBox(box with { Height = pen.Dots }));
            printer.Draw(new FillBox(box with { Width = pen.Dots }));
            printer.Draw(new FillBox(box with { Y = box.Bottom() - pen.Dots, Height = pen.Dots }));
            printer.Draw(new FillBox(box with { X = box.Right() - pen.Dots, Width = pen.Dots }));
        }
    }

    private static Pen PenOf(Element element)
    {
        const int Thicknesses = 3;
        var style = element.Choice("style", Styles) ?? 0;
        return new(Dots: 1 + (style % Thicknesses), IsDouble: style >= Thicknesses);
    }

    private static Box? BoxOf(EposInterpreter printer, Element element)
    {
        if (!printer.RequirePage($"<{element.Piece.Name}>") || !element.Requires("x1", "y1", "x2", "y2"))
            return null;
        if (element.Dots("x1") is not { } x1 || element.Dots("y1") is not { } y1)
            return null;
        if (element.Dots("x2") is not { } x2 || element.Dots("y2") is not { } y2)
            return null;
        printer.Explain($"A {element.Piece.Name} from {x1}, {y1} to {x2}, {y2}");
        return new(Math.Min(x1, x2), Math.Min(y1, y2), Math.Abs(x2 - x1) + 1, Math.Abs(y2 - y1) + 1);
    }
}

/// <summary>A line's style. A double line is two strokes with a gap as wide as one.</summary>
internal readonly record struct Pen(int Dots, bool IsDouble)
{
    public int Breadth => IsDouble ? 3 * Dots : Dots;

    /// <summary>How far from the line's edge each stroke begins.</summary>
    public int[] Strokes => IsDouble ? [0, 2 * Dots] : [0];
}
