using System.Globalization;
using System.Text;

namespace VirtualPrinter.Archive;

/// <summary>What a bundle tells someone who has never seen one. It follows from the manifest alone, so that it can be checked.</summary>
internal static class BundleReadme
{
    private const string Guide = """
        THE FILES

          index.csv      A row a job, for a spreadsheet: its time, printer and text, and the
                         type, total, number and date that could be read from that text.
          jobs/ID.pdf    The job as paper. The grey margin, with its number, time and hashes,
                         was added at export and was not printed.
          jobs/ID.bin    The bytes that the till sent. They are the record; the rest is made
                         from them.
          jobs.jsonl     Each job's entry in the hash chain, and its text as read at capture.
          chain*.txt     Digests that link these jobs to the head. They give away nothing of
                         the jobs that are not here.
          journal.jsonl  The service's journal: starts, stops, outages, corrections, exports.
          timestamps/    An outside authority's timestamps of the chain, if the shop has any.
          blobs/         The printer's settings and logos that the jobs are drawn with.
          manifest.json  What this README says of the export, for programs.
          SHA256SUMS     A checksum of every other file. It catches accidents, not forgery.

        TO OPEN AND VERIFY IT

        The PDFs and index.csv open in any reader. With VirtualPrinter, on the zip as it is:

          vprinter view BUNDLE.zip                 search and read the jobs in a browser
          vprinter verify BUNDLE.zip               check every file; exits 0 only if intact
          vprinter verify BUNDLE.zip --head HEAD   also check it against an earlier head

        VirtualPrinter's manual (docs/archive-format.md) has a short Python program that checks
        the chain without it.

        WHAT VERIFYING PROVES

          - Each job's bytes, number, time, printer and text are those that the chain held when
            it had the head above.
          - The PDFs and the index are what those jobs give, unless verify says "Not proved".

        WHAT IT DOES NOT PROVE

          - That the chain is the original. Whoever can write to the shop's archive can make a
            new one. Only a head that you got earlier, or a trusted timestamp, rules that out.
          - That every job which matched the search is here, or that the till printed every sale.
          - This README, the search, the export time and the time zone. They are the exporter's
            word, and are outside the chain.
          - That the shop's clock was right.
          - That a type, total, number or date was read rightly. A program reads them from the
            text, and leaves the cell empty if unsure. Text from a picture (OCR) is outside the
            chain and may hold mistakes.

        VirtualPrinter has no fiscal certification.

        """;

    public static byte[] Of(BundleManifest manifest)
    {
        string[] lines =
        [
            "RECEIPTS EXPORTED FROM VIRTUALPRINTER",
            "",
            "VirtualPrinter keeps what a till sends to its receipt printer. Each receipt or drawer",
            "opening is a numbered job, chained by hash to the one before. This bundle holds some or",
            "all of those jobs, and the means to check that they have not changed.",
            "",
            "THIS EXPORT",
            "",
            .. Facts(manifest).Select(line => $"  {OnOneLine(line)}"),
            "",
            "THE SEARCH (QUERY)",
            "",
            .. Search(manifest.Query).Select(line => $"  {OnOneLine(line)}"),
            "",
            Guide.ReplaceLineEndings("\n"),
        ];
        return Encoding.UTF8.GetBytes(string.Join('\n', lines));
    }

    private static IEnumerable<string> Facts(BundleManifest manifest)
    {
        yield return $"Exported:   {Show(manifest.ExportedAt)}";
        yield return $"Time zone:  {manifest.TimeZone} (the shop's; all local times here are in it)";
        yield return $"Jobs:       {manifest.Jobs}";
        foreach (var chain in manifest.Chains)
            yield return $"Head:       {chain.Head}{(chain.Site is null ? "" : $" (site {chain.Site})")}";
        if (manifest.CardsMasked)
            yield return "Card numbers are masked, and the bytes of jobs that hold one are withheld.";
        if (manifest.Skipped is { Count: > 0 } skipped)
            yield return $"Left out:   {skipped.Count} that could not be exported. manifest.json names them.";
    }

    private static IEnumerable<string> Search(BundleQuery? query)
    {
        if (query is null)
            return ["It was not recorded."];
        var typed = query.Typed.Select(filter => $"  {filter.Key}: {filter.Value}").DefaultIfEmpty("  nothing, which finds every job");
        return
        [
            "As typed (q is the words searched for):",
            .. typed,
            "Its dates as resolved, by time of capture:",
            query.From is null ? "  from the first job" : $"  from {Show(query.From)}",
            query.Before is null ? "  up to the export" : $"  up to but not including {Show(query.Before)}",
        ];
    }

    private static string? Show(DateTimeOffset? time) => time?.ToString("yyyy-MM-dd HH:mm:ss.FFF zzz", CultureInfo.InvariantCulture);

    // What was typed must not pass for a line of ours.
    private static string OnOneLine(string text) => string.Concat(text.Select(c => char.IsControl(c) || char.IsSeparator(c) ? ' ' : c));
}
