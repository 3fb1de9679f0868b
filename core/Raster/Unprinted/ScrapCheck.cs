namespace VirtualPrinter.Raster;

/// <summary>Follows a job's commands, to tell an attempt at a receipt from a few stray bytes or a drawer command that fell short.</summary>
internal sealed class ScrapCheck
{
    /// <summary>So few bytes of an unfinished command do not yet say what it would have been.</summary>
    private const int PrefixBytes = 2;

    private long textBytes;
    private bool triesToPrint;

    public bool IsScrap => !triesToPrint && textBytes <= Limits.StrayBytes;

    public void Note(Command command, Effect effects)
    {
        if (command.Missing > 0)
            triesToPrint |= command.Length > PrefixBytes && !command.Kind.OpensDrawer;
        else if (command.Kind.IsText && (effects & Effect.Print) != 0)
            textBytes += command.Length;
        else
            triesToPrint |= (effects & (Effect.Print | Effect.Cut)) != 0;
    }
}
