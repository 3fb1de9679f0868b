using System.Net;
using System.Net.Sockets;
using System.Security.Cryptography;
using System.Text;

namespace VirtualPrinter.Capture;

/// <summary>What a printer tells the network about itself, whichever protocol asks.</summary>
internal static class Presence
{
    /// <summary>
    /// With what the real printer has lately said of itself, and offline too while jobs cannot be stored or that printer is down or
    /// stalled. It needs the printer's lock.
    /// </summary>
    public static DeviceState StateOf(Printer printer)
    {
        var state = printer.RealTroubles.AddTo(printer.State);
        return printer.Forwarder?.Fault is null ? state : Printer.Unavailable(state);
    }

    /// <summary>Made from the machine's and the printer's names, so that it outlasts a restart and a change of address.</summary>
    public static byte[] MacOf(string machine, string printer)
    {
        const byte LocallyAdministered = 0x02;
        var digest = SHA256.HashData(Encoding.UTF8.GetBytes($"{machine}/{printer}"));
        return [LocallyAdministered, .. digest[..5]];
    }

    /// <summary>
    /// The till that has been on the raw port longest. Several may be connected at once, and one that is among them is told its own
    /// address, or it would wait for the others. Call it under the printer's lock.
    /// </summary>
    public static IPAddress HolderFor(Printer printer, IPAddress asker)
    {
        var connected = printer
            .Sessions.Where(session => session.Transport == "tcp")
            .OrderBy(session => session.Since)
            .Select(session => IPAddress.TryParse(session.Sender, out var address) ? address : null)
            .Where(address => address?.AddressFamily == AddressFamily.InterNetwork)
            .ToList();
        return connected.Contains(asker) ? asker : connected.FirstOrDefault() ?? IPAddress.Any;
    }
}
