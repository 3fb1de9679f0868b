namespace VirtualPrinter.Raster;

/// <summary>A job's paper as a picture in a model's own language, for a real printer that would not understand the job's bytes.</summary>
internal static class PaperCopy
{
    /// <returns>Null if the model prints no such pictures, or its paper is too narrow for this one.</returns>
    public static byte[]? For(Profile model, ReadOnlySpan<byte> job, JobStart start, bool opensDrawer = true, bool resets = true)
    {
        if (model.Language.NewPaperWriter(model) is not { } writer || start.Profile.WidthDots > model.WidthDots)
            return null;
        var list = new Receipt(job, start).List;
        var (paper, red) = Rasterizer.Draw(list);
        if (red is not null)
            paper.Paste(red, 0, 0, paper.Bounds());

        using var output = new MemoryStream();
        if (resets)
            writer.Begin(output);
        var printed = 0;
        foreach (var mark in list.Marks.Where(mark => opensDrawer || mark.Kind != MarkKind.Pulse))
        {
            var reached = Math.Clamp(mark.Y, printed, list.HeightDots);
            writer.Print(output, paper, printed, reached);
            writer.Actuate(output, mark.Kind);
            printed = reached;
        }

        writer.Print(output, paper, printed, list.HeightDots);
        return output.ToArray();
    }
}
