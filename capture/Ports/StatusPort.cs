using System.Buffers;
using System.IO.Pipelines;

namespace VirtualPrinter.Capture;

/// <summary>A port that only tells status, such as Star's 9101: one request, one answer, and the close. It makes no job.</summary>
internal static class StatusPort
{
    public const string Transport = "status";

    /// <inheritdoc cref="TcpPort.Protocol"/>
    public static async Task<bool> Serve(Printer printer, IDuplexPipe pipe, string transport, string sender, CancellationToken stopping)
    {
        // The model may have been changed while this connection was being accepted.
        if (printer.StatusDesk is not { } desk)
            return false;
        var rules = desk.Board.Port;
        var request = await Peek(pipe.Input, 1, Timing.StatusRequest, stopping);
        Reply? answer = null;
        if (request is [var first, ..] && rules.FirstBytes.Contains(first))
        {
            var report = await desk.Report();
            var copies = Enumerable.Repeat(report.Bytes, printer.Profile.Status?.PortFrames ?? 1);
            answer = report with { Bytes = [.. copies.SelectMany(bytes => bytes)] };
            await pipe.Output.WriteAsync(answer.Bytes, CancellationToken.None);

            // A close with the rest of the request unread would be a reset, which can cost the host its answer.
            request = await Peek(pipe.Input, rules.Request.Length, Timing.RestOfStatusRequest, stopping);
        }

        Log(printer, transport, sender, request, answer);
        return true;
    }

    /// <summary>All that has come once there are enough bytes, the host has finished, or the time is up.</summary>
    private static async Task<byte[]> Peek(PipeReader input, int enough, TimeSpan patience, CancellationToken stopping)
    {
        using var limit = CancellationTokenSource.CreateLinkedTokenSource(stopping);
        limit.CancelAfter(patience);
        byte[] bytes = [];
        try
        {
            while (true)
            {
                var read = await input.ReadAsync(limit.Token);
                bytes = read.Buffer.ToArray();
                var isDone = bytes.Length >= enough || read.IsCompleted;
                input.AdvanceTo(read.Buffer.Start, isDone ? read.Buffer.Start : read.Buffer.End);
                if (isDone)
                    return bytes;
            }
        }
        catch (Exception e) when (e is OperationCanceledException or IOException)
        {
            return bytes;
        }
    }

    /// <summary>A poll's entries go in together, so that they fold although the till is printing meanwhile.</summary>
    private static void Log(Printer printer, string transport, string sender, byte[] request, Reply? answer)
    {
        lock (printer.Gate)
        {
            printer.Traffic.Add(transport, sender, TrafficKind.Open, "Connected to the status port");

            // What is no request may be a receipt that was sent to the wrong port, and so is subject to card masking.
            if (request.Length > 0)
                printer.Traffic.Add(transport, sender, TrafficKind.In, "", request, isData: answer is null);
            if (answer is not null)
                printer.Traffic.Add(transport, sender, TrafficKind.Out, answer.Meaning, answer.Bytes);
            var ending = answer is null ? "Closed: no status request came, and this port takes no jobs" : "Closed after the answer";
            printer.Traffic.Add(transport, sender, TrafficKind.Close, ending);
        }
    }
}
