using System.Net;
using System.Net.Sockets;
using System.Text;

namespace VirtualPrinter.Tests;

/// <summary>One connection of a till. Its sales are lines of digits that no other sale has, and nothing else is a digit.</summary>
internal sealed class SimulatedTill(int number, Tally tally)
{
    public const string Query = "\u001Dr\u0001";
    private const string Cut = "\u001DV\0";

    /// <summary>A till that gives up has only confirmed less, so nothing depends on this being long enough.</summary>
    private static readonly TimeSpan Patience = TimeSpan.FromMilliseconds(500);

    private int lines;
    private int unconfirmedSales;

    /// <summary>Its address, by which its jobs are known.</summary>
    public string Sender { get; } = $"127.1.{number / 250}.{1 + (number % 250)}";

    /// <summary>The digits that it has sent.</summary>
    public string Sent { get; private set; } = "";

    /// <summary>How many of them the printer has confirmed.</summary>
    public int Confirmed { get; private set; }

    public static string Digits(string text) => string.Concat(text.Where(char.IsAsciiDigit));

    /// <param name="printer">Where it prints.</param>
    /// <param name="random">Its decisions.</param>
    /// <param name="crashed">Set before the disk is copied. What the abandoned service says afterwards does not count.</param>
    public async Task Run(IPEndPoint printer, Random random, CancellationToken crashed)
    {
        try
        {
            using var till = await Till.Connect(printer, $"{Sender}:0");
            for (var sales = random.Next(1, 6); sales > 0; sales--)
            {
                var asks = random.Next(3) > 0;
                await till.Socket.SendAsync(Encoding.Latin1.GetBytes(Sale(random) + (asks ? Query : "")), crashed);
                if (asks && !await AwaitConfirmation(till, replyBytes: 1, crashed))
                    return;
            }

            if (random.Next(5) == 0)
            {
                tally.Add(Happening.TillReset);
                till.Reset();
                return;
            }

            till.Socket.Shutdown(SocketShutdown.Send);
            await AwaitConfirmation(till, replyBytes: 0, crashed);
        }
        catch (Exception e) when (e is SocketException or OperationCanceledException)
        {
            // The service has gone, or is offline for longer than the till waits.
        }
    }

    private string Sale(Random random)
    {
        var count = random.Next(10) == 0 ? random.Next(100, 900) : random.Next(1, 6);
        var text = string.Concat(Enumerable.Range(lines, count).Select(line => $"Item {number:00000}{line:00000}\n"));
        lines += count;
        unconfirmedSales++;
        Sent += Digits(text);
        return random.Next(3) > 0 ? text + Cut : text;
    }

    private async Task<bool> AwaitConfirmation(Till till, int replyBytes, CancellationToken crashed)
    {
        using var waiting = CancellationTokenSource.CreateLinkedTokenSource(crashed);
        waiting.CancelAfter(Patience);
        var count = await till.Socket.ReceiveAsync(new byte[1], waiting.Token);
        if (crashed.IsCancellationRequested)
            return false;

        // A clean close confirms even where a reply was due.
        if (count <= replyBytes)
        {
            Confirmed = Sent.Length;
            tally.Add(Happening.ConfirmedSale, unconfirmedSales);
            unconfirmedSales = 0;
        }

        return count == replyBytes;
    }
}
