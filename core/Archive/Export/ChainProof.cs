using System.Text;

namespace VirtualPrinter.Archive;

/// <summary>
/// A bundle's proof: the hash before its first job, and then each entry's digest up to the head. Digests give away
/// nothing of the jobs that were left out. Where the archive's chain is broken, a <c>sequence:hash</c> line starts afresh.
/// </summary>
internal static class ChainProof
{
    /// <returns>The head that it leads to.</returns>
    public static Head Write(IJobStore store, StoredJob first, Stream output, CancellationToken cancel)
    {
        void WriteLine(string line) => output.Write(Encoding.ASCII.GetBytes(line + "\n"));
        var end = store.Chains().First(chain => chain.Site == first.Site).Head.Sequence;
        var link = new Head(first.Sequence - 1, first.Previous);
        WriteLine(link.Hash);
        foreach (var job in store.Walk(first.Site, first.Sequence, cancel).TakeWhile(job => job.Sequence <= end))
        {
            var before = new Head(job.Sequence - 1, job.Previous);
            if (before != link && Chain.IsHash(before.Hash))
            {
                link = before;
                WriteLine(link.ToString());
            }

            var digest = Chain.Digest(job.Entry);
            WriteLine(digest);
            link = new(link.Sequence + 1, Chain.Link(link.Hash, digest));
        }

        return link;
    }

    /// <summary>Each link in turn, and whether it follows from the one before.</summary>
    public static IEnumerable<(Head Link, bool IsBreak)> Read(IEnumerable<string> lines, long first)
    {
        Head? link = null;
        foreach (var line in lines)
        {
            var restart = link is not null && line.Split(':') is [var number, var hash] && long.TryParse(number, out var sequence)
                ? new Head(sequence, hash)
                : null;
            link = restart ?? (link is null ? new(first - 1, line) : new(link.Sequence + 1, Chain.Link(link.Hash, line)));
            yield return (link, restart is not null);
        }
    }
}
