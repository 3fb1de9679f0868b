using System.Net;
using System.Security.Cryptography;
using System.Text;

namespace VirtualPrinter.Capture;

/// <summary>Answers SNMP v1 and v2c about one printer. Nothing can be written.</summary>
/// <param name="printer">What it tells of.</param>
/// <param name="community">The word that a request must carry.</param>
/// <param name="rawPort">The printer's raw TCP port, if it has one.</param>
internal sealed class SnmpAgent(Printer printer, string community, TcpPort? rawPort)
{
    public const string Transport = "snmp";
    public const string UsualCommunity = "public";
    public const int UsualPort = 161;

    private readonly byte[] expected = Encoding.UTF8.GetBytes(community);
    private readonly long started = printer.Clock.GetTimestamp();

    // Traffic gets no bytes: they hold the community, and a number that would keep polls from being folded.
    public byte[]? Answer(Datagram datagram)
    {
        void Note(TrafficKind kind, string meaning) => printer.Traffic.Add(Transport, datagram.Sender.ToString(), kind, meaning);
        if (SnmpMessage.Read(datagram.Bytes) is not { } request)
        {
            Note(TrafficKind.Note, "Not a request in SNMP v1 or v2c; no reply");
            return null;
        }

        if (!CryptographicOperations.FixedTimeEquals(request.Community, expected))
        {
            Note(TrafficKind.Refused, "Refused: the SNMP community is wrong");
            return null;
        }

        if (request.Operation == SnmpOperation.Set)
        {
            Note(TrafficKind.Refused, "Refused: SNMP is read-only");
            var error = request.Version == SnmpVersion.V1 ? SnmpError.NoSuchName : SnmpError.NoAccess;
            return Fitting(request, request.Reply(request.Bindings, error, Math.Min(1, request.Bindings.Count)));
        }

        PrinterMib mib;
        lock (printer.Gate)
            mib = new(printer, printer.Clock.GetElapsedTime(started), RawPortFor(datagram));
        Note(TrafficKind.Note, $"SNMP query answered: {mib.State}");
        return Fitting(request, request.Operation == SnmpOperation.GetBulk ? Bulk(request, mib) : Get(request, mib));
    }

    private static byte[] Fitting(SnmpMessage request, byte[] reply) =>
        reply.Length <= SnmpMessage.LongestBytes ? reply : request.Reply([], SnmpError.TooBig);

    private static byte[] Get(SnmpMessage request, PrinterMib mib)
    {
        var isNext = request.Operation == SnmpOperation.GetNext;
        List<SnmpBinding> answers = [];
        foreach (var name in request.Bindings.Select(binding => binding.Name))
        {
            if ((isNext ? mib.After(name) : mib.Find(name)) is { } found)
                answers.Add(found);
            else if (request.Version == SnmpVersion.V1)
                return request.Reply(request.Bindings, SnmpError.NoSuchName, answers.Count + 1);
            else if (isNext)
                answers.Add(new(name, SnmpValues.EndOfView));
            else
                answers.Add(new(name, mib.HasTypeOf(name) ? SnmpValues.NoSuchInstance : SnmpValues.NoSuchObject));
        }

        return request.Reply(answers);
    }

    /// <summary>As many answers as fit.</summary>
    private static byte[] Bulk(SnmpMessage request, PrinterMib mib)
    {
        // Each of the three lengths around the answers may grow by two bytes.
        const int LongerLengths = 6;
        var room = SnmpMessage.LongestBytes - request.Reply([]).Length - LongerLengths;
        List<SnmpBinding> answers = [];
        foreach (var answer in Walk(request, mib))
        {
            room -= answer.Encode().Length;
            if (room < 0)
                break;
            answers.Add(answer);
        }

        return request.Reply(answers);
    }

    private static IEnumerable<SnmpBinding> Walk(SnmpMessage request, PrinterMib mib)
    {
        SnmpBinding Next(SnmpBinding binding) => mib.After(binding.Name) ?? binding with { Value = SnmpValues.EndOfView };
        foreach (var single in request.Bindings.Take(request.NonRepeaters))
            yield return Next(single);
        var row = request.Bindings.Skip(request.NonRepeaters).ToList();
        for (var round = 0; round < request.MostRepetitions; round++)
        {
            row = row.ConvertAll(Next);
            foreach (var binding in row)
                yield return binding;
            if (row.TrueForAll(binding => binding.Value == SnmpValues.EndOfView))
                yield break;
        }
    }

    private IPEndPoint? RawPortFor(Datagram datagram)
    {
        if (rawPort is not { Fault: null, EndPoint: var raw })
            return null;
        if (raw.Address.Equals(IPAddress.IPv6Any) || (raw.Address.IsAny() && raw.AddressFamily == datagram.Sender.AddressFamily))
            return new(datagram.Place.Address, raw.Port);
        var isOutOfReach = raw.Address.IsAny() || (IPAddress.IsLoopback(raw.Address) && !IPAddress.IsLoopback(datagram.Sender));
        return isOutOfReach ? null : raw;
    }
}
