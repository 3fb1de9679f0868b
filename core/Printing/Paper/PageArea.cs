namespace VirtualPrinter.Printing;

/// <summary>The part of the page that page mode prints in.</summary>
internal static class PageArea
{
    /// <summary>Takes as much of the wanted area as the model's page has.</summary>
    public static void Set(Interpreter printer, string command, Box wanted)
    {
        var area = wanted.Intersect(new(0, 0, printer.Profile.WidthDots, printer.Profile.PageHeightDots));
        if (area.IsEmpty())
        {
            printer.Report(Problem.BadParameter, $"{command} names an area that is empty or off the page.");
            return;
        }

        if (area.Height < wanted.Height)
            printer.Report(
                Problem.BadParameter,
                $"A page is at most {printer.Profile.PageHeightDots} dots tall on {printer.Profile.Name}; the area is cut there."
            );
        if (area.Width < wanted.Width)
            printer.Report(Problem.TooWide, $"The page area is {wanted.Width} dots wide where {area.Width} are free; the rest is dropped.");
        printer.Settings = printer.Settings with { PageArea = area, PageOverhangDots = wanted.Width - area.Width };
        if (printer.InPageMode)
            printer.Draw(new ChangePage(PageAction.NewArea));
        printer.Explain($"Page area {area.Width} x {area.Height} dots at {area.X}, {area.Y}");
    }
}
