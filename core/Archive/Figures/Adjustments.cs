namespace VirtualPrinter.Archive;

/// <summary>The lines between two sums, each of which may add, subtract or only inform.</summary>
internal static class Adjustments
{
    /// <summary>The sums to try grow as a power of this.</summary>
    private const int Most = 6;

    /// <summary>Whether the steps can lead from one sum to the other. Too many steps prove nothing.</summary>
    public static bool Lead(decimal from, decimal to, ReadOnlySpan<Money> steps) => steps.Length <= Most && CanReach(from, to, steps);

    private static bool CanReach(decimal from, decimal to, ReadOnlySpan<Money> steps) =>
        from == to
        || (
            steps is [var step, .. var rest]
            && (CanReach(from + step.Size, to, rest) || CanReach(from - step.Size, to, rest) || CanReach(from, to, rest))
        );
}
