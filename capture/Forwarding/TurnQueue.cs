namespace VirtualPrinter.Capture;

/// <summary>The turns that wait for the real printer, oldest first, and the memory that they take.</summary>
internal sealed class TurnQueue
{
    /// <summary>For all tills together. Each may go past it by the one read that it has under way.</summary>
    public const int MostBytes = 16 << 20;

    private readonly List<Turn> turns = [];

    public long Bytes { get; private set; }

    public bool IsFull => Bytes >= MostBytes;

    public Turn? Next => turns.Count > 0 ? turns[0] : null;

    public IReadOnlyList<Turn> Turns => turns;

    public Turn Begin(ForwardLink link)
    {
        turns.Add(new(link));
        return turns[^1];
    }

    public void Add(Turn turn, Piece piece)
    {
        turn.Pieces.Enqueue(piece);
        Weigh(turn, piece.Weight);
    }

    public Piece Take(Turn turn)
    {
        var piece = turn.Pieces.Dequeue();
        Weigh(turn, -piece.Weight);
        return piece;
    }

    /// <returns>The pieces that were never written.</returns>
    public List<Piece> Remove(Turn turn)
    {
        turns.Remove(turn);
        List<Piece> left = [];
        while (turn.Pieces.Count > 0)
            left.Add(Take(turn));
        return left;
    }

    private void Weigh(Turn turn, int change)
    {
        Bytes += change;
        turn.Link.QueuedBytes += change;
    }
}
