namespace VirtualPrinter.Archive;

/// <summary>
/// Numbers that stand for what a job can be found by. A job that matches a query has all of the query's keys, so an
/// index of keys can rule jobs out; it never decides that one matches.
/// </summary>
internal static class SearchKeys
{
    /// <summary>A word of this many letters also finds the words that begin with it.</summary>
    public const int ShortestPrefix = 3;

    private static ReadOnlySpan<int> Prefixes => [ShortestPrefix, 5, 8];

    /// <summary>Changes with the way that any character is folded, so that no index outlives the tables that it was made by.</summary>
    public static string Fingerprint =>
        field ??= Blob.HashOf(
            System.Text.Encoding.Unicode.GetBytes(
                Words.Of(string.Concat(Enumerable.Range(0, char.MaxValue + 1).Select(code => $"a{(char)code}")))
            )
        )[..8];

    /// <summary>Names all in this program that decides a job's keys.</summary>
    public static string Rules => field ??= $"{Reading.CurrentReader}/{Fingerprint}";

    public static void Collect(StoredJob job, HashSet<int> keys)
    {
        var words = Words.Of(JobQuery.TextOf(job)).AsSpan();
        foreach (var range in words.Split(' '))
        {
            var token = words[range];
            if (token.IsEmpty)
                continue;
            if (token.Length < ShortestPrefix || !Words.IsWord(token))
                keys.Add(Hash(Words.Unpadded(token)));
            else
                foreach (var length in Prefixes)
                    if (token.Length >= length)
                        keys.Add(Hash(token[..length]));
        }

        var facts = job.Facts;
        var reading = job.Reading;
        keys.UnionWith([Facet("printer", PrinterName.Key(facts.Printer)), Facet("sender", facts.Sender), Facet("kind", reading.Kind)]);
        if (reading.Pulses > 0)
            keys.Add(Facet("pulse"));
        if (facts.ImageOnly)
            keys.Add(Facet("image"));
        if (job.HasCard)
            keys.Add(Facet("card"));
        if (reading.Diagnostics is { Count: > 0 } diagnostics)
            keys.UnionWith([Facet("diagnostics"), .. diagnostics.Select(diagnostic => Facet("diagnostics", diagnostic.Code))]);
    }

    public static int[] Of(StoredJob job)
    {
        var keys = new HashSet<int>();
        Collect(job, keys);
        return [.. keys];
    }

    /// <summary>The key that every word beginning with the token has.</summary>
    public static int Token(string token) =>
        Hash(
            !Words.IsWord(token) || token.Length < ShortestPrefix
                ? Words.Unpadded(token)
                : token.AsSpan(0, Prefixes.ToArray().Last(length => length <= token.Length))
        );

    public static int Facet(string name, string value = "") => Hash($"{name}={value.ToLowerInvariant()}");

    // FNV-1a over UTF-16 code units.
    private static int Hash(ReadOnlySpan<char> text)
    {
        var hash = 2166136261;
        foreach (var c in text)
            hash = (hash ^ c) * 16777619;
        return (int)hash;
    }
}
