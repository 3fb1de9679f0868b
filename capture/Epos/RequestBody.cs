using System.Buffers;
using System.IO.Pipelines;

namespace VirtualPrinter.Capture;

/// <summary>Reads one request's body within the memory budget, where it counts until this is disposed.</summary>
internal sealed class RequestBody : IDisposable
{
    private readonly MemoryBudget budget;
    private readonly MemoryBudget.Share share;
    private readonly CancellationTokenSource deadline;

    public RequestBody(MemoryBudget budget, TimeProvider clock)
    {
        this.budget = budget;
        deadline = new(EposLimits.BodyTime, clock);
        share = new(() => _ = deadline.CancelAsync());
    }

    /// <summary>All of it, once <see cref="Read"/> has succeeded.</summary>
    public byte[] Bytes { get; private set; } = [];

    public async Task<EposResult> Read(PipeReader input, long? declaredBytes)
    {
        if (declaredBytes > EposLimits.BodyBytes)
            return EposResult.TooLarge;
        try
        {
            return await ReadToEnd(input);
        }
        catch (Exception e) when (e is IOException or OperationCanceledException)
        {
            return EposResult.TooSlow;
        }
        finally
        {
            // It keeps its turn until it has been printed, or one large body after another would pile up before the printer.
            share.IsHeldUp = true;
        }
    }

    public void Dispose()
    {
        budget.Leave(share);
        budget.Hold(share, 0);
        deadline.Dispose();
    }

    private async Task<EposResult> ReadToEnd(PipeReader input)
    {
        // It grows with what comes, since a declared length costs its sender nothing.
        var received = new ArrayBufferWriter<byte>();
        while (true)
        {
            var read = await input.ReadAsync(deadline.Token);
            var isTooLarge = received.WrittenCount + read.Buffer.Length > EposLimits.BodyBytes;
            if (!isTooLarge)
                foreach (var segment in read.Buffer)
                    received.Write(segment.Span);
            input.AdvanceTo(read.Buffer.End);
            if (isTooLarge)
                return EposResult.TooLarge;
            budget.Hold(share, received.WrittenCount);
            if (read.IsCompleted)
                break;
            await budget.WhenRoom(share).WaitAsync(deadline.Token);
        }

        Bytes = received.WrittenSpan.ToArray();
        return EposResult.Success;
    }
}
