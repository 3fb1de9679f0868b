using System.Threading.RateLimiting;

namespace VirtualPrinter.Viewer;

/// <summary>How much heavy work the process does at once. A place is held for the work alone, not while a body is uploaded.</summary>
internal static class Throttles
{
    private const int MostRenders = 2;
    private const int MostWaitingRenders = 64;
    private const int MostLongTasks = 4;
    private static readonly TimeSpan LongTaskPatience = TimeSpan.FromSeconds(2);

    private static readonly ConcurrencyLimiter Renders = new(new() { PermitLimit = MostRenders, QueueLimit = MostWaitingRenders });
    private static readonly ConcurrencyLimiter LongTasks = new(new() { PermitLimit = MostLongTasks, QueueLimit = int.MaxValue });

    /// <summary>Lays out or draws a job, a few at a time, since a long one takes tens of megabytes.</summary>
    public static async Task<T> Render<T>(this Call call, Func<T> work)
    {
        using var place = await Renders.AcquireAsync(cancellationToken: call.Cancel);
        if (!place.IsAcquired)
            throw new ApiException(StatusCodes.Status429TooManyRequests, "Too many pictures are being drawn. Try again shortly.");
        return await OwnThread.Run(work);
    }

    /// <summary>Takes a place for work on the whole archive, and waits for jobs that have just been cut.</summary>
    public static async Task<IDisposable> TakeTurn(this Call call)
    {
        using var patience = CancellationTokenSource.CreateLinkedTokenSource(call.Cancel);
        patience.CancelAfter(LongTaskPatience);
        try
        {
            var place = await LongTasks.AcquireAsync(cancellationToken: patience.Token);
            await call.Settle();
            return place;
        }
        catch (OperationCanceledException) when (!call.Cancel.IsCancellationRequested)
        {
            throw new ApiException(
                StatusCodes.Status429TooManyRequests,
                $"{MostLongTasks} exports or checks are running already. Try again when one has finished."
            );
        }
    }
}
