using System.Text.Json;

namespace VirtualPrinter.Archive;

/// <summary>Reads a journal for showing. Like a list of jobs it checks each entry against its neighbours; verify checks more.</summary>
internal static class SoundEntries
{
    private static readonly JsonSerializerOptions Strict = new(JsonSerializerDefaults.Web)
    {
        RespectNullableAnnotations = true,
        RespectRequiredConstructorParameters = true,
    };

    /// <summary>The entries that can be believed, oldest first.</summary>
    /// <param name="journal">Oldest first, from the first entry.</param>
    /// <param name="warn">Told of each entry that is left out or missing.</param>
    public static IEnumerable<JournalEntry> Of(IEnumerable<JournalEntry> journal, Action<string> warn)
    {
        // An entry is held back until the next is seen to follow it.
        JournalEntry? held = null;
        long last = 0;
        foreach (var entry in journal)
        {
            if (entry.Sequence > last + 1)
                warn($"Journal entries {last + 1} to {entry.Sequence - 1} are missing.");
            last = entry.Sequence;
            var fault = entry.Fault;
            if (fault is null && held?.Sequence == entry.Sequence - 1 && held.Hash != entry.Previous)
            {
                warn($"Journal entries {held.Sequence} and {entry.Sequence} are left out: one of the two was replaced.");
                held = null;
                continue;
            }

            if (held is not null)
                yield return held;
            if (fault is not null)
                warn($"Journal entry {entry.Sequence} {fault}. It is left out.");
            held = fault is null ? entry : null;
        }

        if (held is not null)
            yield return held;
    }

    /// <returns>Null if the entry's details do not have that shape.</returns>
    public static T? DetailsOrNull<T>(this JournalEntry entry)
        where T : class
    {
        try
        {
            return JsonSerializer.Deserialize<T>(entry.Entry, Strict);
        }
        catch (JsonException)
        {
            return null;
        }
    }
}
