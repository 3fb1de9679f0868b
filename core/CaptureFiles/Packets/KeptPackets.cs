namespace VirtualPrinter.CaptureFiles;

/// <summary>Bytes of one packet.</summary>
/// <param name="Order">Its place among the packets kept, since a capture's clock may stand still or go back.</param>
/// <param name="Time">UTC.</param>
/// <param name="Position">Where its first byte belongs among all that its side sent.</param>
/// <param name="Bytes">As much as was captured.</param>
internal sealed record Piece(int Order, DateTime? Time, long Position, byte[] Bytes)
{
    public long End => Position + Bytes.Length;
}

/// <summary>Keeps the packets of one conversation, within limits, and makes a <see cref="Conversation"/> of them.</summary>
internal sealed class KeptPackets
{
    private const int MostPieces = 1_000_000;
    private const int HolesNamed = 3;

    private int count;
    private long keptBytes;

    public List<string> Warnings { get; } = [];

    public Piece Keep(ReadOnlySpan<byte> payload, long position, DateTime? time)
    {
        keptBytes += payload.Length;
        if (keptBytes > StreamFile.LargestBytes || count == MostPieces)
            throw new InputException(
                $"The conversation has more than {StreamFile.LargestBytes >> 20} MiB or {MostPieces:N0} packets. Divide it with editcap."
            );
        return new(count++, time, position, payload.ToArray());
    }

    /// <summary>Warns of every stretch from start to stop that the pieces, which are in order, do not cover.</summary>
    public void ReportHoles(List<Piece> pieces, long start, long stop, string sender)
    {
        List<(long Offset, long Length)> holes = [];
        var position = start;
        foreach (var piece in pieces)
        {
            if (piece.Position > position)
                holes.Add((position - start, piece.Position - position));
            position = piece.End;
        }

        if (stop > position)
            holes.Add((position - start, stop - position));
        if (holes.Count == 0)
            return;
        var places = string.Join(", ", holes.Take(HolesNamed).Select(hole => $"{hole.Length} at offset {hole.Offset}"));
        if (holes.Count > HolesNamed)
            places += $", and {holes.Count - HolesNamed} more holes";
        Warnings.Add(
            $"The capture lacks {holes.Sum(hole => hole.Length)} of the bytes that the {sender} sent ({places}). "
                + "The rest is joined up, so what follows a hole may be wrong."
        );
    }

    public static Conversation Join(List<Piece> sent, List<Piece> replies, DateTime? began)
    {
        var pieces = sent.Select(piece => (Piece: piece, Direction: Direction.In))
            .Concat(replies.Select(piece => (Piece: piece, Direction: Direction.Out)))
            .Where(each => each.Piece.Bytes.Length > 0)
            .OrderBy(each => each.Piece.Order);
        List<Exchange> exchanges = [];
        TimeSpan? at = began is null ? null : TimeSpan.Zero;
        foreach (var (piece, direction) in pieces)
        {
            if (piece.Time - began > at)
                at = piece.Time - began;
            exchanges.Add(new(at, direction, piece.Bytes));
        }

        return new(exchanges, began);
    }
}
