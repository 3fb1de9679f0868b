using System.Collections.Immutable;
using System.Threading.Channels;

namespace VirtualPrinter.Viewer;

/// <summary>Something that happened: a stored job, a printer whose state changed, or a traffic entry.</summary>
internal sealed record LiveEvent(string Name, object Subject);

/// <summary>Tells listeners what happens. Publishing never waits: a listener that falls behind loses the oldest.</summary>
internal sealed class EventHub
{
    private ImmutableList<Channel<LiveEvent>> listeners = [];

    public int Listeners => listeners.Count;

    public void Publish(string name, object subject)
    {
        if (listeners.IsEmpty)
            return;
        foreach (var listener in listeners)
            listener.Writer.TryWrite(new(name, subject));
    }

    public Subscription Listen()
    {
        var channel = Channel.CreateBounded<LiveEvent>(new BoundedChannelOptions(4096) { FullMode = BoundedChannelFullMode.DropOldest });
        ImmutableInterlocked.Update(ref listeners, list => list.Add(channel));
        return new(channel.Reader, () => ImmutableInterlocked.Update(ref listeners, list => list.Remove(channel)));
    }

    internal sealed class Subscription(ChannelReader<LiveEvent> events, Action leave) : IDisposable
    {
        /// <summary>Waits for events, and returns all that are there; none if the time ran out.</summary>
        public async Task<List<LiveEvent>> Next(TimeSpan patience, CancellationToken cancel)
        {
            using var limit = CancellationTokenSource.CreateLinkedTokenSource(cancel);
            limit.CancelAfter(patience);
            await ((Task)events.WaitToReadAsync(limit.Token).AsTask()).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
            cancel.ThrowIfCancellationRequested();
            List<LiveEvent> batch = [];
            while (batch.Count < 4096 && events.TryRead(out var next))
                batch.Add(next);
            return batch;
        }

        public void Dispose() => leave();
    }
}
