namespace VirtualPrinter.Capture;

/// <summary>A printer's receive buffer: the connections that hold bytes, in the order that they will print.</summary>
internal sealed class HoldQueue(Action fullChanged)
{
    private readonly List<Session> sessions = [];

    public long Bytes { get; private set; }

    /// <summary>Once full, it stays so until half of it has drained.</summary>
    public bool IsFull { get; private set; }

    public bool IsEmpty => sessions.Count == 0;

    public void Change(Session session, int bytesBefore, int bytesNow)
    {
        if (bytesNow == 0)
            sessions.Remove(session);
        else if (bytesBefore == 0)
            sessions.Add(session);
        Bytes += bytesNow - bytesBefore;
        var wasFull = IsFull;
        IsFull = Bytes >= (wasFull ? Capacity.HeldBytes / 2 : Capacity.HeldBytes);
        if (IsFull != wasFull)
            fullChanged();
    }

    public void ResumeAll()
    {
        foreach (var session in sessions.ToList())
            session.Resume();
    }
}
