using System.Text.Json;
using System.Text.Json.Nodes;

namespace VirtualPrinter.Tests;

/// <summary>All that a reader is shown of a store as proved: a line for each field, picture and byte string of each job.</summary>
internal static class Showing
{
    // Labels, and what follows from a label, from the text or from OCR text.
    private static readonly string[] NotClaims =
        ["id", "site", "fault", "unproved", "textNote", "textSource", "withheld", "card", "figures"];

    public static HashSet<string> Claims(IJobStore store)
    {
        var reader = new JobReader(store, masksCards: false);
        HashSet<string> claims = [];
        foreach (var job in reader.Find(new()))
        {
            var summary = JobSummary.Of(reader, job);
            var fields = (JsonObject)JsonSerializer.SerializeToNode(summary, JobSummary.Json)!;
            foreach (var (name, value) in fields.Where(field => !NotClaims.Concat(summary.Unproved).Contains(field.Key)))
                claims.Add($"{job.Sequence} {name} {value?.ToJsonString()}");
            Try(() => claims.Add($"{job.Sequence} bytes {Blob.HashOf(reader.Raw(job))}"));
            Try(() => claims.Add($"{job.Sequence} conversation {JobConversation.Of(job)?.Write()}"));
            Try(() => claims.Add($"{job.Sequence} picture {Blob.HashOf(reader.Render(job).ToPng())}"));
        }

        return claims;
    }

    private static void Try(Action show)
    {
        try
        {
            show();
        }
        catch (Exception e) when (e is DamagedJobException or WithheldException)
        {
            // A refusal claims nothing.
        }
    }
}
