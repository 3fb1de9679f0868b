namespace VirtualPrinter.Raster;

/// <summary>Where layout puts its diagnostics. It has no log while the end of the job before is being laid out.</summary>
internal sealed class LayoutReport
{
    public DiagnosticLog? Log { get; set; }

    /// <summary>Where the command that is being laid out starts. Diagnostics point at it.</summary>
    public int Offset { get; set; }

    public void Add(Problem problem, string message) => Log?.Add(Math.Max(0, Offset), problem, message);

    /// <summary>A limit is listed however many diagnostics there are.</summary>
    public void AddLimit(string message) => Log?.AddAlways(Math.Max(0, Offset), Problem.Limit, message);
}
