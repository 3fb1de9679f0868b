namespace VirtualPrinter.Raster;

/// <summary>Where layout puts its diagnostics. It has no log while the end of the job before is being laid out.</summary>
internal sealed class LayoutReport
{
    public DiagnosticLog? Log { get; set; }

    public void Add(PaperOperation cause, Problem problem, string message) => Log?.Add(Math.Max(0, cause.Source.Offset), problem, message);

    /// <summary>A limit is listed however many diagnostics there are.</summary>
    public void AddLimit(PaperOperation cause, string message) => Log?.AddAlways(Math.Max(0, cause.Source.Offset), Problem.Limit, message);
}
