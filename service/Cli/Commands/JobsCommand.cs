using System.CommandLine;
using System.Text.Json;

namespace VirtualPrinter.Service;

/// <summary>jobs: lists and searches the stored jobs, or shows one.</summary>
internal sealed class JobsCommand
{
    private const int DefaultLimit = 50;

    private readonly Flags flags = new();
    private readonly Option<int?> limit = Flags.Number<int>("--limit", "COUNT", $"How many to list; {DefaultLimit} if absent");
    private readonly Option<string> id = Flags.Text("--id", "ID", "Show one job's text; latest works as an id");
    private readonly Option<string> output = Flags.Text("--output", "OUT", "With --id: write the job as .png, .pdf, .txt or .bin", "-o");
    private readonly Option<bool> asCaptured = Flags.Switch("--as-captured", "With --id: the reading made at capture, not today's");
    private readonly SearchFlags search;
    private readonly Terminal terminal;

    public JobsCommand(Terminal terminal)
    {
        this.terminal = terminal;
        search = new(flags);
    }

    public Verb Define() =>
        new("jobs", "List and search the stored jobs, newest first")
        {
            Examples =
            [
                "jobs",
                "jobs espresso 12.50 --from 2026-12-01 --to yesterday",
                "jobs \"type:refund total>50\" --from \"last month\"",
                "jobs --kind event --pulse",
                "jobs --id latest -o receipt.pdf",
            ],
            Parts = [.. search.All, limit, id, output, asCaptured, flags.Json],
            RunAsync = Run,
        };

    private static string RouteFor(string path) =>
        Path.GetExtension(path).ToLowerInvariant() switch
        {
            ".png" => "/png",
            ".pdf" => "/pdf",
            ".txt" => "/text",
            ".bin" => "/raw",
            _ => throw new InputException($"{path} must end in .png, .pdf, .txt or .bin."),
        };

    private static Task<JobCount> Count(ApiClient api, IEnumerable<(string Name, string? Value)> parameters) =>
        api.Get<JobCount>(ApiClient.Url("api/jobs/count", parameters));

    private static string InWords(JobCount count, string noun) =>
        count.Next is null ? Terminal.Count(count.Count, noun) : $"at least {Terminal.Count(count.Count, noun)}";

    // A form feed on a line of its own stands for a cut.
    private static string SafeLines(string text) =>
        string.Join('\n', text.Split('\n').Select(line => line == "\f" ? line : Terminal.Safe(line)));

    private async Task<int> Run(ParseResult parsed)
    {
        await using var api = await search.Connect(parsed, terminal);
        var jobId = parsed.GetValue(id);
        var path = parsed.GetValue(output);
        if (jobId is null && path is not null)
            throw new InputException("-o writes one job. Add --id, or use `vprinter export`.");
        if (jobId is null && parsed.GetValue(asCaptured))
            throw new InputException("--as-captured shows one job. Add --id.");

        if (jobId is null)
            await List(api, parsed);
        else if (path is null)
            await Show(api, parsed, jobId);
        else
            await Save(api, parsed, jobId, path);
        return ExitCode.Ok;
    }

    private async Task List(ApiClient api, ParseResult parsed)
    {
        var found = await Find(api, parsed);
        if (parsed.GetValue(flags.Json))
            terminal.Out.WriteLine(JsonSerializer.Serialize(found, Call.JsonOptions));
        else
            await ShowTable(api, parsed, found);
        if (found.ComparesTotal)
            await NoteUnread(api, parsed, parsed.GetValue(flags.Json) ? terminal.Error : terminal.Out);
        terminal.Warn(found.Warnings.Concat(found.Jobs.Select(job => job.Fault).OfType<string>()));
    }

    /// <summary>The table comes first, since counting may take a moment.</summary>
    private async Task ShowTable(ApiClient api, ParseResult parsed, JobPage found)
    {
        terminal.Out.Write(JobTable.Of(found));
        if (found.Next is not null)
        {
            var all = InWords(await Count(api, search.Parameters(parsed)), "job");
            terminal.Out.WriteLine($"Listed {found.Jobs.Count:N0} of {all}. Raise --limit, or narrow the search.");
        }
        else if (found.Jobs.Count > 0)
            terminal.Out.WriteLine($"Found {Terminal.Count(found.Jobs.Count)}.");
    }

    private async Task NoteUnread(ApiClient api, ParseResult parsed, TextWriter writer)
    {
        var unread = await Count(api, search.Parameters(parsed).Append(("unread", "true")));
        if (unread.Count > 0)
            await writer.WriteLineAsync($"Left out {InWords(unread, "receipt")} whose total is unknown. Add --unread to list those.");
    }

    /// <summary>As many of the API's pages as the limit needs, joined into one.</summary>
    private async Task<JobPage> Find(ApiClient api, ParseResult parsed)
    {
        var wanted = parsed.GetValue(limit) ?? DefaultLimit;
        List<JobSummary> jobs = [];
        List<string> warnings = [];
        JobPage? page = null;
        do
        {
            var left = wanted - jobs.Count;
            var url = ApiClient.Url("api/jobs", [.. search.Parameters(parsed), ("limit", $"{left}"), ("cursor", page?.Next)]);
            page = await api.Get<JobPage>(url);
            jobs.AddRange(page.Jobs);
            warnings.AddRange(page.Warnings.Except(warnings).ToList());
        } while (page.Next is not null && jobs.Count < wanted);

        return page with { Jobs = jobs, Warnings = warnings };
    }

    private async Task Show(ApiClient api, ParseResult parsed, string jobId)
    {
        using var response = await Fetch(api, parsed, jobId, parsed.GetValue(flags.Json) ? "" : "/text");
        await terminal.Out.WriteAsync(SafeLines(await response.Content.ReadAsStringAsync()));
    }

    private async Task Save(ApiClient api, ParseResult parsed, string jobId, string path)
    {
        using var response = await Fetch(api, parsed, jobId, RouteFor(path));
        if (response.Headers.TryGetValues(JobFileRoutes.UnprovedHeader, out var labels))
            terminal.Warn(labels);
        if (response.Headers.TryGetValues(JobFileRoutes.RereadHeader, out var reread))
            terminal.Error.WriteLine($"note: The job is reread {reread.First()}. --as-captured gives it without that.");
        await File.WriteAllBytesAsync(path, await response.Content.ReadAsByteArrayAsync());
    }

    private Task<HttpResponseMessage> Fetch(ApiClient api, ParseResult parsed, string jobId, string route)
    {
        var parameters = search.Parameters(parsed).Append(("asCaptured", parsed.GetValue(asCaptured) ? "true" : null));
        return api.Open(HttpMethod.Get, ApiClient.Url($"api/jobs/{Uri.EscapeDataString(jobId)}{route}", parameters));
    }
}
