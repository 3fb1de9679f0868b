namespace VirtualPrinter.Raster;

/// <summary>
/// A job for a real printer that may have been switched off since, and so has lost what the till set in earlier jobs. It may
/// also not have been, and then must keep all that for the till's next job, so it is not reset unless it has to be.
/// </summary>
internal static class StandaloneJob
{
    /// <returns>The first that gives the job's paper: its own bytes, those after its settings, or its picture.</returns>
    public static byte[] For(Profile model, byte[] job, JobStart start)
    {
        var switchedOn = JobStart.PowerOn(start.Profile) with { NonVolatile = start.NonVolatile };
        var paper = Draw(job, start);
        if (AreAlike(paper, Draw(job, switchedOn)))
            return job;
        byte[] withSettings = [.. Changes(start.Profile, switchedOn.Settings, start.Settings), .. job];
        if (AreAlike(paper, Draw(withSettings, switchedOn)))
            return withSettings;
        return AsPicture(model, job, start) ?? withSettings;
    }

    /// <summary>Leaves the printer with the settings that the job itself would have left.</summary>
    private static byte[]? AsPicture(Profile model, byte[] job, JobStart start)
    {
        // The picture includes what the job before left unfinished, which the printer may still hold.
        var resets = start.Prelude.Length > 0;
        if (PaperCopy.For(model, job, start, opensDrawer: false, resets) is not { } picture)
            return null;
        var printer = start.Interpreter();
        printer.Run(start.Prelude);
        printer.Run(job);

        var powerOn = start.Profile.PowerOn;
        if (resets)
            return [.. picture, .. Changes(model, powerOn, printer.Settings)];
        var forPicture = start.Settings with
        {
            LeftMarginDots = 0,
            AreaWidthDots = powerOn.AreaWidthDots,
            Justification = Justification.Left,
            UpsideDown = false,
        };
        return
        [
            .. Changes(model, powerOn, start.Settings),
            .. Changes(model, start.Settings, forPicture),
            .. picture,
            .. Changes(model, forPicture, printer.Settings),
        ];
    }

    /// <summary>The commands that take a printer from some settings to others.</summary>
    private static byte[] Changes(Profile model, PrintSettings before, PrintSettings after)
    {
        var inForce = model.Language.SpellSettings(model, before).ToList();
        var needed = model.Language.SpellSettings(model, after).Where(command => !inForce.Exists(had => had.SequenceEqual(command)));
        return [.. needed.SelectMany(command => command)];
    }

    private static Ink Draw(byte[] job, JobStart start) => Rasterizer.Draw(new Receipt(job, start).List);

    private static bool AreAlike(Ink one, Ink other) => AreAlike(one.Black, other.Black) && AreAlike(one.Red, other.Red);

    private static bool AreAlike(Bitmap? one, Bitmap? other) => (one?.Bits ?? []).AsSpan().SequenceEqual(other?.Bits ?? []);
}
