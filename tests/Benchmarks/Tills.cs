using System.Diagnostics;
using System.Net.Sockets;

namespace VirtualPrinter.Tests;

/// <summary>Tills that print 20-line receipts, each waiting for its confirmation before the next.</summary>
internal static class Tills
{
    public const int Count = 16;
    public static readonly byte[] Query = [0x1D, 0x72, 0x01];

    private static readonly byte[][] Sales = [.. Enumerable.Range(1, 4096).Select(number => Jobs.Sale(number))];

    /// <param name="server">Where they print.</param>
    /// <param name="keepsConnection">True to confirm by GS r on one connection; false to connect and half-close for each job.</param>
    /// <param name="pause">Between a till's receipts.</param>
    /// <param name="tills">How many print at once.</param>
    /// <param name="stop">Ends the run.</param>
    /// <returns>The milliseconds that each confirmation took.</returns>
    public static async Task<List<double>> Print(Server server, bool keepsConnection, TimeSpan pause, int tills, CancellationToken stop) =>
        [
            .. (
                await Task.WhenAll(
                    Enumerable
                        .Range(0, tills)
                        .Select(till =>
                            Measure.OnThread(() =>
                            {
                                using var kept = keepsConnection ? server.Connect() : null;
                                var (waits, reply) = (new List<double>(), new byte[1]);
                                for (var number = till * 256; !stop.IsCancellationRequested; number++)
                                {
                                    var started = Stopwatch.GetTimestamp();
                                    using var own = kept is null ? server.Connect() : null;
                                    (kept ?? own)!.Send(
                                        kept is null ? Sales[number % Sales.Length] : [.. Sales[number % Sales.Length], .. Query]
                                    );
                                    own?.Shutdown(SocketShutdown.Send);
                                    (kept ?? own)!.Receive(reply);
                                    waits.Add(Stopwatch.GetElapsedTime(started).TotalMilliseconds);
                                    if (pause > TimeSpan.Zero)
                                        Thread.Sleep(pause);
                                }

                                return waits;
                            })
                        )
                )
            ).SelectMany(waits => waits),
        ];

    public static double JobsPerSecond(Server server, bool keepsConnection, double seconds = 2)
    {
        using var stop = new CancellationTokenSource(TimeSpan.FromSeconds(seconds));
        var started = Stopwatch.GetTimestamp();
        return Print(server, keepsConnection, TimeSpan.Zero, Count, stop.Token).GetAwaiter().GetResult().Count
            / Stopwatch.GetElapsedTime(started).TotalSeconds;
    }
}
