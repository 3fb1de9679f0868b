namespace VirtualPrinter.Star;

// Which model a job was meant for, when it has reached a printer of another language.
internal sealed partial class StarLanguage
{
    private const string LineModel = "tsp650";
    private const string StarPrntModel = "mc-print3";
    private const string GraphicModel = "tsp100";

    /// <summary>Raster rows with no text are what a TSP100 is sent. Any other job is Line Mode's, unless that lacks a command.</summary>
    public string ModelFor(ReadOnlySpan<byte> stream, ProfileCatalog profiles)
    {
        var printer = JobStart.PowerOn(profiles.Load(LineModel)).Interpreter();
        HashSet<string> used = [];
        var hasText = false;
        for (var at = 0; at < stream.Length;)
        {
            var command = printer.Step(stream[at..], at).Command;
            used.Add(command.Kind.Name);
            hasText |= command.Kind.IsText;
            at += command.Length;
        }

        if (used.Any(name => name.StartsWith("ESC * r", StringComparison.Ordinal)))
            return hasText ? LineModel : GraphicModel;
        var needsStarPrnt = used.Any(name => profiles.Load(StarPrntModel).Lists(name) && !printer.Profile.Lists(name));
        return needsStarPrnt ? StarPrntModel : LineModel;
    }
}
