namespace VirtualPrinter.Raster;

/// <summary>Puts a line that says COPY at the top of each of a job's sheets, in the job's own language.</summary>
internal static class CopyMark
{
    /// <summary>Short enough for double width on narrow paper. It takes the style that the sheet begins in, and changes none.</summary>
    private const string Words = "*** COPY ***";

    /// <returns>Null if the line would not reach the paper.</returns>
    public static byte[]? AddTo(ReadOnlySpan<byte> job, JobStart start)
    {
        var printer = OtherLanguage.StartFor(job, start);
        var marked = new MemoryStream();
        var copied = 0;
        foreach (var (at, line) in Lines(job, printer))
        {
            marked.Write(job[copied..at]);
            marked.Write(line);
            copied = at;
        }

        marked.Write(job[copied..]);
        var bytes = marked.ToArray();
        return new Receipt(bytes, start).List.Items.Count > new Receipt(job, start).List.Items.Count ? bytes : null;
    }

    /// <summary>Each goes in at the last place before its sheet's first print where nothing is half done.</summary>
    private static List<(int At, byte[] Line)> Lines(ReadOnlySpan<byte> job, JobStart start)
    {
        var printer = start.Interpreter();
        printer.Run(start.Prelude);
        List<(int, byte[])> lines = [];
        var restAt = 0;
        var restSettings = printer.Settings;
        var isSheetMarked = false;
        for (var at = 0; at < job.Length;)
        {
            if (printer.IsAtRest && printer.Memory[Slots.GraphicsBuffer] is null)
            {
                restAt = at;
                restSettings = printer.Settings;
            }

            var (command, effects) = printer.Step(job[at..], at);
            at += command.Length;
            if (effects.HasFlag(Effect.Print) && !isSheetMarked)
            {
                lines.Add((restAt, printer.SpellLine(Words, restSettings, Draw)));
                isSheetMarked = true;
            }

            if (effects.HasFlag(Effect.Cut))
                isSheetMarked = false;
        }

        return lines;
    }

    private static Bitmap Draw(byte[] bytes, JobStart start) => Rasterizer.Draw(new Receipt(bytes, start).List).Black;
}
