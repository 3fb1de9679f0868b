namespace VirtualPrinter.Printing;

/// <summary>Collects a job's diagnostics, and keeps a fault that repeats on every line from drowning the others.</summary>
internal sealed class DiagnosticLog
{
    private const int Repeats = 5;
    private readonly List<Diagnostic> items = [];
    private readonly Dictionary<string, int> seen = [];

    public IReadOnlyList<Diagnostic> Items => items;

    public bool IsFull => items.Count > Limits.Diagnostics;

    public void Add(int offset, Problem problem, string message)
    {
        if (IsFull || (items is [.., var last] && last.Offset == offset && last.Message == message))
            return;
        if ((seen[message] = seen.GetValueOrDefault(message) + 1) > Repeats)
            return;
        if (items.Count < Limits.Diagnostics)
            AddAlways(offset, problem, message);
        else
            AddAlways(offset, Problem.Limit, $"Only the first {Limits.Diagnostics} diagnostics are listed.");
    }

    /// <summary>For findings about the whole job, which are few.</summary>
    public void AddAlways(int offset, Problem problem, string message) => items.Add(new(offset, problem.Code, message));
}
