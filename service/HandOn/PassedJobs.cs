namespace VirtualPrinter.Service;

/// <summary>The jobs that a destination was not given. Any thread may read the properties.</summary>
internal sealed class PassedJobs
{
    private const int MostNamed = 5;

    private readonly List<(long First, long Last)> runs = [];

    public long Count { get; private set; }

    /// <summary>Such as "job 3, jobs 7 to 9"; null if there are none.</summary>
    public string? Names { get; private set; }

    public static string Name(long first, long last) => first == last ? $"job {first}" : $"jobs {first} to {last}";

    public void Add(long first, long last)
    {
        Count += last - first + 1;
        if (runs.Count > 0 && runs[^1].Last + 1 == first)
            runs[^1] = (runs[^1].First, last);
        else if (runs.Count < MostNamed)
            runs.Add((first, last));
        var named = string.Join(", ", runs.Select(run => Name(run.First, run.Last)));
        var unnamed = Count - runs.Sum(run => run.Last - run.First + 1);
        Names = unnamed == 0 ? named : $"{named} and {unnamed} more";
    }
}
