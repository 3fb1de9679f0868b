namespace VirtualPrinter.Capture;

/// <summary>
/// Two queues, in each of which documents go one at a time. Reading XML takes many times its size in memory, so few are read at
/// once; and the largest take seconds, so receipts do not queue behind them.
/// </summary>
internal sealed class Lanes : IDisposable
{
    private readonly SemaphoreSlim usual = new(1);
    private readonly SemaphoreSlim large = new(1);

    public SemaphoreSlim For(byte[] body) => body.Length <= EposLimits.UsualBodyBytes ? usual : large;

    public void Dispose()
    {
        usual.Dispose();
        large.Dispose();
    }
}
