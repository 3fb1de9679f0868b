using System.Collections;
using System.IO.Pipelines;

namespace VirtualPrinter.Capture;

/// <summary>A printer's sessions, and when what they have sent is on disk. The printer's lock covers it.</summary>
internal sealed class OpenSessions(Printer printer) : IReadOnlyCollection<Session>
{
    private readonly HashSet<Session> sessions = [];

    /// <summary>The last commits of connections that have ended. The one that ended last need not be the last to be stored.</summary>
    private readonly List<Task> closed = [];

    public int Count => sessions.Count;

    /// <returns>Null if the printer has all the connections that it takes.</returns>
    public Session? Connect(string transport, string sender, PipeWriter output)
    {
        lock (printer.Gate)
        {
            if (sessions.Count >= Capacity.Connections)
                return printer.Refuse(transport, sender, $"{Capacity.Connections} connections are open already");
            var session = new Session(printer, transport, sender, output);
            sessions.Add(session);
            printer.Counts.Accepted++;
            printer.Traffic.Add(transport, sender, TrafficKind.Open, "Connected");
            if (printer.StatusDesk is { } desk && transport == Printer.NetworkTransport)
                session.Greet(desk);
            return session;
        }
    }

    /// <summary>A session for a connection that is open already, whose last one was of an earlier <see cref="Printer.Edition"/>.</summary>
    public Session Succeed(Session earlier, PipeWriter output)
    {
        lock (printer.Gate)
        {
            var session = new Session(printer, earlier.Transport, earlier.Sender, output);
            sessions.Add(session);
            printer.Traffic.Add(session.Transport, session.Sender, TrafficKind.Note, "The printer's new settings apply from here");
            return session;
        }
    }

    public void Remove(Session session, Task stored)
    {
        closed.RemoveAll(task => task.IsCompleted);
        if (sessions.Remove(session) && !stored.IsCompleted)
            closed.Add(stored);
    }

    /// <summary>Completes when the jobs that have been cut so far are stored. It does not wait for the real printer.</summary>
    public async Task Settled()
    {
        List<Task> storing;
        lock (printer.Gate)
            storing = [.. sessions.Select(session => session.Settled).Concat(closed).Where(task => !task.IsCompleted)];
        await Task.WhenAll(storing);
        await printer.Marks.Cleared;
    }

    /// <summary>Completes when the jobs of the connections that have ended are on disk.</summary>
    public Task WhenClosedStored() => Task.WhenAll(closed.FindAll(task => !task.IsCompleted));

    /// <summary>Completes when all that any connection has sent is on disk.</summary>
    public Task WhenAllStored() => Task.WhenAll([.. sessions.Select(session => session.WhenStored()), WhenClosedStored()]);

    public IEnumerator<Session> GetEnumerator() => sessions.GetEnumerator();

    IEnumerator IEnumerable.GetEnumerator() => GetEnumerator();
}
