using System.Numerics;

namespace VirtualPrinter.Viewer;

/// <param name="Change">same, removed (only in the first job) or added (only in the second).</param>
/// <param name="Count">How many commands a "same" row stands for.</param>
internal sealed record Difference(string Change, int Offset, string Name, string Meaning, int Count = 1);

/// <summary>Two jobs side by side. In <paramref name="Png"/>, dots that both have are black and the others red.</summary>
internal sealed record Comparison(IReadOnlyList<Difference> Commands, long DifferentDots, byte[] Png)
{
    /// <summary>Past this many commands between the first and the last difference, they are listed without being aligned.</summary>
    private const int MostAligned = 3000;
    private const int MostRows = 5000;

    /// <summary>Names each job that is reread. That changes its dots, while commands are compared by their bytes.</summary>
    public IReadOnlyList<string> Notes { get; init; } = [];

    public static Comparison Of(Side left, Side right)
    {
        var (a, b) = (Rasterizer.Draw(left.Receipt.List), Rasterizer.Draw(right.Receipt.List));
        var (width, height) = (Math.Max(a.Black.Width, b.Black.Width), Math.Max(a.Black.Height, b.Black.Height));
        Bitmap Plane(Bitmap? dots) => (dots ?? new(0, 0)).Enlarge(1, 1, width, height);
        var (both, differing, redA, redB, count) = (Plane(a.Black), Plane(b.Black), Plane(a.Red), Plane(b.Red), 0L);
        for (var i = 0; i < both.Bits.Length; i++)
        {
            var different = (byte)((both.Bits[i] ^ differing.Bits[i]) | (redA.Bits[i] ^ redB.Bits[i]));
            (both.Bits[i], differing.Bits[i]) = ((byte)((both.Bits[i] | redA.Bits[i]) & ~different), different);
            count += BitOperations.PopCount(different);
        }

        return new(
            [.. Fold(Align(left, right)).Take(MostRows)],
            count,
            PngWriter.Write(new(both, differing), both.Bounds(), left.Receipt.List.Dpi)
        );
    }

    private static IEnumerable<Difference> Align(Side left, Side right)
    {
        var (a, b) = (left.Keys(), right.Keys());
        var head = a.AsSpan().CommonPrefixLength(b);
        var tail = 0;
        while (head + tail < Math.Min(a.Length, b.Length) && a[^(tail + 1)] == b[^(tail + 1)])
            tail++;
        var (n, m) = (a.Length - head - tail, b.Length - head - tail);

        // The length of the longest common subsequence from each pair of positions on.
        var common = Math.Max(n, m) <= MostAligned ? new ushort[n + 1, m + 1] : null;
        for (var i = n - 1; i >= 0 && common is not null; i--)
            for (var j = m - 1; j >= 0; j--)
                common[i, j] = a[head + i] == b[head + j]
                    ? (ushort)(common[i + 1, j + 1] + 1)
                    : Math.Max(common[i + 1, j], common[i, j + 1]);

        for (int i = -head, j = -head; i < n + tail || j < m + tail;)
        {
            var same = i < 0 || (i >= n && j >= m) || (i < n && j < m && a[head + i] == b[head + j]);
            var removed = !same && i < n && (j == m || (common is null ? i <= j : common[i + 1, j] >= common[i, j + 1]));
            var command = same || removed ? left.Commands[head + i] : right.Commands[head + j];
            yield return new(
                same ? "same"
                    : removed ? "removed"
                    : "added",
                command.Offset,
                command.Name,
                command.Meaning
            );
            (i, j) = (i + (same || removed ? 1 : 0), j + (removed ? 0 : 1));
        }
    }

    private static List<Difference> Fold(IEnumerable<Difference> rows)
    {
        List<Difference> folded = [];
        foreach (var row in rows)
        {
            if (row.Change == "same" && folded is [.., { Change: "same" } last])
                folded[^1] = last with { Count = last.Count + 1 };
            else
                folded.Add(row);
        }

        return folded;
    }

    internal sealed record Side(Receipt Receipt, List<ListedCommand> Commands, byte[] Raw)
    {
        public static Side Of(JobReader reader, StoredJob job)
        {
            var listing = new CommandListing();
            return new(reader.Render(job, listing: listing), listing.Commands, reader.Raw(job));
        }

        public ulong[] Keys() =>
            [.. Commands.Select(command => System.IO.Hashing.XxHash3.HashToUInt64(Raw.AsSpan(command.Offset, command.Length)))];
    }
}
