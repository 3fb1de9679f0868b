using VirtualPrinter.Tests;

// Each figure is a ratio to a baseline measured in the same run. docs/performance.md has the method.
await (
    args switch
    {
        ["render"] => RenderSuite.Run(),
        ["http"] => HttpSuite.Run(),
        ["wire"] => WireSuite.Run(),
        ["memory"] => WireSuite.LargeJobs(),
        ["ingest"] => IngestSuite.Run(),
        ["scale", .. var jobs] => ScaleSuite.Run(jobs is [var count] ? int.Parse(count) : 1_000_000),
        ["rebuild", .. var jobs] => RebuildSuite.Run(jobs is [var count] ? int.Parse(count) : 1_000_000),
        ["size", .. var jobs] => SizeSuite.Run(jobs is [var count] ? int.Parse(count) : 10_000),
        ["centre", .. var jobs] => CentreSuite.Run(jobs is [var count] ? int.Parse(count) : 1_000_000),
        ["capture", .. var size] => CaptureSuite.Run(size is [var megabytes] ? int.Parse(megabytes) : 500),
        ["list-capture", var file] => CaptureSuite.List(file),
        ["echo-server"] => Baselines.Echo(),
        ["fsync-server", var file] => Baselines.AppendAndSync(file),
        _ => Console.Error.WriteLineAsync(
            "Name a suite: render, http, wire, memory, ingest, capture [MB], size [JOBS], scale [JOBS], rebuild [JOBS] or centre [JOBS]."
        ),
    }
);
