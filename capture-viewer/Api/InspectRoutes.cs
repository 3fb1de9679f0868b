using System.Text.Json.Serialization;

namespace VirtualPrinter.Viewer;

/// <param name="Settings">Which of the listing's settings are in force once it has run.</param>
internal sealed record CommandView(int Offset, int Length, string Name, string Meaning, Box? Box, int Settings);

internal sealed record MarkView(MarkKind Kind, int Y, int Offset);

internal sealed record PaperView(int Width, int Height, int Dpi, IReadOnlyList<MarkView> Marks, IReadOnlyList<Box> Hits)
{
    /// <summary>Some models' dots are not square.</summary>
    public required int RowsPerInch { get; init; }

    /// <summary>The stretches between cuts that have something on them.</summary>
    public required IReadOnlyList<Box> Sheets { get; init; }
}

internal sealed record Listing(
    IReadOnlyList<CommandView> Commands,
    IReadOnlyList<Diagnostic> Diagnostics,
    IReadOnlyList<PrintSettings> Settings,
    string Profile,
    PaperView Paper
)
{
    /// <summary>Set if a stored job is listed as it is reread.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public RereadNote? Reread { get; init; }
}

/// <summary>What links bytes to dots.</summary>
internal static class InspectRoutes
{
    private const int MostHits = 500;

    public static void Map(IEndpointRouteBuilder api)
    {
        api.MapGet("/api/jobs/{id}/commands", Commands).Needs(Role.Auditor, "The decoded commands, which cover every byte once");
        api.MapGet("/api/jobs/{id}/paper", Paper).Needs(Role.Auditor, "The paper's size, its cuts, pulses and beeps, and where q hits");
        api.MapGet("/api/jobs/{id}/compare/{other}", Compare).Needs(Role.Auditor, "Two jobs' differences, by command and by dots");
    }

    /// <summary>Lays a stream out, listing its commands as it goes.</summary>
    public static (Listing Listing, Receipt Receipt) List(Func<CommandListing, Receipt> render, string profile)
    {
        var listing = new CommandListing();
        var receipt = render(listing);
        var settings = new OrderedDictionary<PrintSettings, int>();
        int NumberOf(PrintSettings own) => settings.TryAdd(own, settings.Count) ? settings.Count - 1 : settings[own];
        var commands = listing.Commands.ConvertAll(c => new CommandView(
            c.Offset,
            c.Length,
            c.Name,
            c.Meaning,
            c.Box,
            NumberOf(c.Settings)
        ));
        return (new(commands, receipt.Diagnostics, [.. settings.Keys], profile, PaperOf(receipt, null)), receipt);
    }

    private static async Task<Ok<Listing>> Commands(
        Call call,
        string id,
        [AsParameters] JobFilters filters,
        [AsParameters] DrawAs drawAs,
        [AsParameters] WhichReading reading
    )
    {
        var job = reading.ToDraw(await call.Job(id, filters));
        var profile = drawAs.Profile ?? job.Reread?.Note.Profile ?? job.Facts.Profile;
        var listed = await call.Render(() => List(listing => drawAs.Render(call, job, listing), profile).Listing);
        return TypedResults.Ok(listed with { Reread = drawAs.RereadOf(job) });
    }

    private static async Task<Ok<PaperView>> Paper(
        Call call,
        string id,
        [AsParameters] JobFilters filters,
        [AsParameters] DrawAs drawAs,
        [AsParameters] WhichReading reading
    )
    {
        var job = reading.ToDraw(await call.Job(id, filters));
        return TypedResults.Ok(await call.Render(() => PaperOf(drawAs.Render(call, job), filters.Q)));
    }

    private static PaperView PaperOf(Receipt receipt, string? search)
    {
        var running = search is null ? null : receipt.ToRunningText();
        return new(
            receipt.WidthDots,
            Math.Max(1, receipt.HeightDots),
            receipt.List.Dpi,
            [.. receipt.List.Marks.Take(MostHits).Select(mark => new MarkView(mark.Kind, mark.Y, mark.Offset))],
            running is null ? [] : [.. new SearchText(search!).Hits(running.Text).SelectMany(running.BoxesOf).Take(MostHits)]
        )
        {
            RowsPerInch = receipt.List.RowsPerInch,
            Sheets = receipt.List.Sheets(),
        };
    }

    private static async Task<Ok<Comparison>> Compare(Call call, string id, string other, [AsParameters] JobFilters filters)
    {
        var left = await call.Job(id, filters);
        var right = await call.Job(other, filters);
        var reader = call.Reader;
        var comparison = await call.Render(() => Comparison.Of(Comparison.Side.Of(reader, left), Comparison.Side.Of(reader, right)));
        var reread = new[] { left, right }.DistinctBy(job => job.Id).Where(job => job.Reread is not null);
        return TypedResults.Ok(comparison with { Notes = [.. reread.Select(job => $"Job {job.Id} is reread {job.Reread!.Note}.")] });
    }
}
