namespace VirtualPrinter.CaptureFiles;

/// <summary>Puts one TCP connection's bytes back in order.</summary>
internal sealed class TcpRecorder(int number)
{
    private readonly KeptPackets kept = new();
    private readonly List<(TcpSide Sender, Piece Piece)> captured = [];
    private bool hasConflict;

    public int Number => number;

    /// <summary>Null until one of its packets is met.</summary>
    public TcpFlow? Flow { get; private set; }

    public List<string> Warnings => kept.Warnings;

    public void Add(TcpFlow flow, in TcpSegment segment, long? position, DateTime? time)
    {
        Flow = flow;
        if (position is not null && !segment.Payload.IsEmpty)
            captured.Add((flow.Sender(segment), kept.Keep(segment.Payload, position.Value, time)));
    }

    public Conversation Finish(TcpFlow flow)
    {
        if (!flow.HasHandshake)
            Warnings.Add("The connection's opening is not in the capture, so earlier bytes may be missing.");
        if (flow.IsTillGuessed)
            Warnings.Add($"{flow.Printer.End} was taken for the printer only because it sent no more than the other side.");
        var sent = Reassemble(flow.Till, "till");
        var replies = Reassemble(flow.Printer, "printer");
        if (hasConflict)
            Warnings.Add("Some bytes were sent again with other values. The first captured were used.");

        // LPD's answers are the print server's acknowledgements, and none of them is a printer's reply.
        if (LpdFiles.Extract(sent, flow.Printer.End.Port == TcpEnd.LpdPort, Warnings) is { } files)
            return KeptPackets.Join(files, [], flow.Began);
        return KeptPackets.Join(sent, replies, flow.Began);
    }

    /// <returns>Pieces in order, without overlaps. Of those that could come next, the first captured is taken.</returns>
    private List<Piece> Reassemble(TcpSide side, string sender)
    {
        var ahead = new Queue<Piece>(captured.Where(each => each.Sender == side).Select(each => each.Piece).OrderBy(each => each.Position));
        var reached = new PriorityQueue<Piece, int>();
        List<Piece> pieces = [];
        List<byte> joined = [];
        var position = side.Start;
        while (ahead.Count + reached.Count > 0)
        {
            if (reached.Count == 0)
                position = Math.Max(position, ahead.Peek().Position);
            while (ahead.TryPeek(out var next) && next.Position <= position)
                reached.Enqueue(ahead.Dequeue(), next.Order);

            var piece = reached.Dequeue();
            var behind = position - piece.Position;
            var repeated = (int)Math.Min(behind, piece.Bytes.Length);
            if (piece.Position >= side.Start)
                hasConflict |= !joined.GetRange(joined.Count - (int)behind, repeated).SequenceEqual(piece.Bytes[..repeated]);
            if (piece.End <= position)
                continue;

            // Bytes that came early are not delivered before those that they waited for.
            var delivered = pieces is [.., var last] && last.Order > piece.Order ? last : piece;
            pieces.Add(delivered with { Position = position, Bytes = piece.Bytes[repeated..] });
            joined.AddRange(pieces[^1].Bytes);
            position = piece.End;
        }

        kept.ReportHoles(pieces, side.Start, side.Stop, sender);
        return pieces;
    }
}
