using System.Buffers;
using System.IO.Pipelines;

namespace VirtualPrinter.Capture;

/// <summary>Answers the searches of tills, in the protocol of the printer's language.</summary>
internal sealed class DiscoveryAgent(Printer printer)
{
    public const string Transport = "discovery";
    public const string StreamTransport = "discovery-tcp";

    private static readonly TimeSpan Patience = TimeSpan.FromSeconds(5);

    private readonly byte[] mac = Presence.MacOf(Environment.MachineName, printer.Name);

    /// <summary>Answers the one query of a TCP connection.</summary>
    public static async Task<bool> Serve(Printer printer, IDuplexPipe pipe, string transport, string sender, CancellationToken stopping)
    {
        var discovery = printer.Profile.Language.Discovery!;
        using var patience = CancellationTokenSource.CreateLinkedTokenSource(stopping);
        patience.CancelAfter(Patience);
        try
        {
            var read = await pipe.Input.ReadAtLeastAsync(discovery.StreamQueryBytes, patience.Token);
            var query = read.Buffer.Slice(0, Math.Min(read.Buffer.Length, discovery.StreamQueryBytes)).ToArray();
            pipe.Input.AdvanceTo(read.Buffer.End);
            var answer = discovery.AnswerStream(query, printer.Profile);
            Note(printer, transport, sender, query, answer);
            if (answer is not null)
                await pipe.Output.WriteAsync(answer.Reply.Bytes, patience.Token);
            return true;
        }
        catch (OperationCanceledException)
        {
            return false;
        }
    }

    public byte[]? Answer(Datagram datagram)
    {
        NetworkPrinter seen;
        lock (printer.Gate)
            seen = new(printer.Profile, Presence.StateOf(printer), datagram.Place, mac, Presence.HolderFor(printer, datagram.Sender));
        var answer = printer.Profile.Language.Discovery?.Answer(datagram.Bytes, seen);
        Note(printer, Transport, datagram.Sender.ToString(), datagram.Bytes, answer);
        return answer?.Reply.Bytes;
    }

    private static void Note(Printer printer, string transport, string sender, byte[] query, DiscoveryAnswer? answer)
    {
        if (answer is null)
        {
            printer.Traffic.Add(transport, sender, TrafficKind.Note, "Not a query that this make of printer knows; no reply");
            return;
        }

        printer.Traffic.Add(transport, sender, TrafficKind.In, answer.Question, query);
        printer.Traffic.Add(transport, sender, TrafficKind.Out, answer.Reply.Meaning, answer.Reply.Bytes);
    }
}
