using System.Text.Json;

namespace VirtualPrinter.Service;

/// <summary>jobs, export and verify: what an auditor runs.</summary>
internal static class ArchiveCommands
{
    public static IEnumerable<Verb> All(Terminal terminal) => [Jobs(terminal), Export(terminal), Verify(terminal)];

    private static Verb Jobs(Terminal terminal)
    {
        var (flags, limit) = (new Flags(), Flags.Number<int>("--limit", "COUNT", "How many to list; 50 if absent"));
        var (id, output) = (
            Flags.Text("--id", "ID", "Show one job's text; latest works as an id"),
            Flags.Text("--output", "OUT", "With --id: write the job as .png, .pdf, .txt or .bin", "-o")
        );
        var search = new SearchFlags(flags);
        return new(
            "jobs",
            "List and search the stored jobs, newest first",
            [
                "jobs",
                "jobs espresso 12.50 --from 2026-12-01 --to yesterday",
                "jobs --kind event --pulse",
                "jobs --id latest -o receipt.pdf",
            ],
            [.. search.All, limit, id, output, flags.Json],
            async parsed =>
            {
                await using var api = await search.Connect(parsed, terminal);
                if (parsed.GetValue(id) is { } one)
                    return await ShowOne(
                        api,
                        ApiClient.Url($"api/jobs/{Uri.EscapeDataString(one)}{{0}}", search.Parameters(parsed)),
                        parsed.GetValue(output),
                        parsed.GetValue(flags.Json),
                        terminal
                    );
                if (parsed.GetValue(output) is not null)
                    throw new InputException("-o writes one job. Add --id, or use `vprinter export`.");

                var (jobs, wanted, page) = (new List<JobSummary>(), parsed.GetValue(limit) ?? 50, (JobPage?)null);
                List<string> warnings = [];
                do
                {
                    page = await api.Get<JobPage>(
                        ApiClient.Url(
                            "api/jobs",
                            [.. search.Parameters(parsed), ("limit", $"{wanted - jobs.Count}"), ("cursor", page?.Next)]
                        )
                    );
                    jobs.AddRange(page.Jobs);
                    warnings.AddRange(page.Warnings.Except(warnings).ToList());
                } while (page.Next is not null && jobs.Count < wanted);

                if (parsed.GetValue(flags.Json))
                    terminal.Out.WriteLine(JsonSerializer.Serialize(page with { Jobs = jobs, Warnings = warnings }, Call.JsonOptions));
                else
                    terminal.Out.Write(Table(jobs, Dates.Zone(page.TimeZone), page.Next is not null));
                Warn(warnings.Concat(jobs.Select(job => job.Fault).OfType<string>()), terminal);
                return ExitCode.Ok;
            }
        );
    }

    private static void Warn(IEnumerable<string> warnings, Terminal terminal)
    {
        foreach (var warning in warnings)
            terminal.Error.WriteLine($"warning: {Terminal.Safe(warning)}");
    }

    private static string Table(List<JobSummary> jobs, TimeZoneInfo zone, bool more)
    {
        if (jobs.Count == 0)
            return $"No job matches. Dates are read in {zone.Id}.{Environment.NewLine}";
        var (table, idWidth, senderWidth) = (
            new StringWriter(),
            Math.Max(2, jobs.Max(job => job.Id.Length)),
            Math.Clamp(jobs.Max(job => job.Sender.Length), 6, 24)
        );
        table.WriteLine(
            $"{"ID".PadLeft(idWidth)}  {$"Time ({zone.Id})",-26}  {"Kind",-7}  {"Sender".PadRight(senderWidth)}  {"Bytes",7}  Text"
        );
        foreach (var job in jobs)
        {
            (bool Is, string Word)[] marks =
            [
                (job.Fault is not null, "DAMAGED"),
                (job.TextSource == "bytes" && job.Unproved.Contains("text"), "unproved"),
                (job.Pulses > 0, "drawer"),
                (job.Truncated, "truncated"),
                (job.Interrupted, "interrupted"),
                (job.Unforwarded, "unforwarded"),
                (job.Card, "card"),
                (job.TextSource == "ocr", "OCR"),
                (job.TextSource == "none", "picture"),
            ];
            var words = string.Join(
                ' ',
                job.Text.Split((char[]?)null, 30, StringSplitOptions.RemoveEmptyEntries).Where(word => word.Any(char.IsLetterOrDigit))
            );
            table.WriteLine(
                Terminal.Safe(
                    $"{job.Id.PadLeft(idWidth)}  {Dates.Show(job.Time, zone),-26}  {job.Kind,-7}  {job.Sender.PadRight(senderWidth)}  {job.Length,7}  "
                        + $"{string.Concat(marks.Where(mark => mark.Is).Select(mark => $"[{mark.Word}] "))}{string.Concat(words.EnumerateRunes().Take(48))}"
                )
            );
        }

        if (more)
            table.WriteLine("There are more. Raise --limit, or narrow the search.");
        return table.ToString();
    }

    private static async Task<int> ShowOne(ApiClient api, string url, string? path, bool json, Terminal terminal)
    {
        var form = path is null
            ? (json ? "" : "/text")
            : Path.GetExtension(path).ToLowerInvariant() switch
            {
                ".png" => "/png",
                ".pdf" => "/pdf",
                ".txt" => "/text",
                ".bin" => "/raw",
                _ => throw new InputException($"{path} must end in .png, .pdf, .txt or .bin."),
            };
        using var response = await api.Open(HttpMethod.Get, url.Replace("{0}", form));
        if (path is not null && response.Headers.TryGetValues(JobRoutes.UnprovedHeader, out var labels))
            Warn(labels, terminal);
        if (path is null)
            await terminal.Out.WriteAsync(SafeLines(await response.Content.ReadAsStringAsync()));
        else
            await File.WriteAllBytesAsync(path, await response.Content.ReadAsByteArrayAsync());
        return ExitCode.Ok;
    }

    // A form feed on a line of its own stands for a cut.
    private static string SafeLines(string text) => string.Join('\n', text.Split('\n').Select(line => line == "\f" ? line : Terminal.Safe(line)));

    private static Verb Export(Terminal terminal)
    {
        var search = new SearchFlags(new());
        var (output, format) = (
            Flags.Text("--output", "OUT", "A .pdf, .csv, .jsonl or .zip file, or - for standard output", "-o"),
            Flags.Text("--format", "pdf|csv|jsonl|zip", "If the name does not say")
        );
        output.Required = true;
        return new(
            "export",
            "Write a range or a search as one PDF, CSV, JSON Lines, or a bundle that can be verified",
            [
                "export --from 2026-01 --to 2026-03 -o q1.zip",
                "export refund -o refunds.csv",
                "export --central env:VPRINTER_CENTRAL --site shop-12 -o shop-12.pdf",
            ],
            [.. search.All, output, format],
            async parsed =>
            {
                var (path, ticket) = (parsed.GetValue(output)!, Guid.NewGuid().ToString("N"));
                var kind = parsed.GetValue(format) ?? Path.GetExtension(path).TrimStart('.').ToLowerInvariant();
                if (!Exporter.MediaTypes.ContainsKey(kind))
                    throw new InputException($"{path} must end in .pdf, .csv, .jsonl or .zip, or --format must name one of those.");
                await using var api = await search.Connect(parsed, terminal);
                Task<ExportProgress> Progress() => api.Get<ExportProgress>(ApiClient.Url("api/export/progress", ("ticket", ticket)));
                var download = Download(
                    api,
                    ApiClient.Url("api/export", [.. search.Parameters(parsed), ("format", kind), ("ticket", ticket)]),
                    path,
                    terminal
                );
                while (await Task.WhenAny(download, Task.Delay(1000)) != download)
                    await terminal.Error.WriteLineAsync($"{Terminal.Count((await Progress()).Jobs)} so far");
                await download;
                var done = await Progress();
                Warn(done.Warnings, terminal);
                await terminal.Error.WriteLineAsync($"Exported {Terminal.Count(done.Jobs)} to {(path == "-" ? "standard output" : path)}.");
                return ExitCode.Ok;
            }
        );
    }

    /// <summary>The file gets its name only when it is whole.</summary>
    private static async Task Download(ApiClient api, string url, string path, Terminal terminal)
    {
        var part = path == "-" ? null : path + ".part";
        try
        {
            await using (var target = part is null ? terminal.Bytes() : PrivateFiles.Open(part, FileMode.Create))
            {
                using var response = await api.Open(HttpMethod.Get, url);
                await response.Content.CopyToAsync(target);
            }

            if (part is not null)
                File.Move(part, path, overwrite: true);
        }
        finally
        {
            if (File.Exists(part))
                File.Delete(part);
        }
    }

    private static Verb Verify(Terminal terminal)
    {
        var (flags, bundle) = (new Flags(), Flags.Optional("bundle", "An export bundle (.zip)"));
        var head = Flags.Text("--head", "HEAD", "A head that verify printed before, to catch a chain that was cut short or rewritten");
        return new(
            "verify",
            "Check that no job was edited, removed or reordered; exit 0 only if none was",
            ["verify", "verify --head 1042:9f86d0...", "verify q1.zip", "verify --central env:VPRINTER_CENTRAL"],
            [bundle, flags.Data, flags.Central, flags.Site, head, flags.Config, flags.Json],
            async parsed =>
            {
                var config = flags.Configure(parsed);
                await using var api = await ApiClient.Connect(
                    Source.Of(config, parsed.GetValue(flags.Central), parsed.GetValue(bundle)),
                    config,
                    terminal
                );
                var result = await api.Get<Verification>(
                    ApiClient.Url("api/verify", ("head", parsed.GetValue(head)), ("site", parsed.GetValue(flags.Site)))
                );
                if (parsed.GetValue(flags.Json))
                    terminal.Out.WriteLine(JsonSerializer.Serialize(result, Call.JsonOptions));
                else
                    Print(result.Chains, terminal);
                return result.Intact ? ExitCode.Ok : ExitCode.Found;
            }
        );
    }

    public static void Print(IEnumerable<Verdict> chains, Terminal terminal)
    {
        foreach (var chain in chains)
        {
            terminal.Out.WriteLine(
                $"{(chain.Site is null ? "" : $"Site {Terminal.Safe(chain.Site)}: ")}{(chain.Intact ? "Intact" : "BROKEN")}: {Terminal.Count(chain.Jobs)} checked{(chain.First > 1 ? $", from job {chain.First}" : "")}."
            );
            foreach (var fault in chain.Faults)
                terminal.Out.WriteLine($"  {Terminal.Safe(fault)}");
            foreach (var unproved in chain.Unproved)
                terminal.Out.WriteLine($"  Not proved: {Terminal.Safe(unproved)}");
            terminal.Out.WriteLine($"Head: {Terminal.Safe(chain.Head)}");
        }
    }
}
