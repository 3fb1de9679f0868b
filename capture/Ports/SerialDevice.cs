using System.IO.Ports;

namespace VirtualPrinter.Capture;

/// <summary>What the line from a till and the line to a real printer have in common.</summary>
internal static class SerialDevice
{
    /// <summary>A port that is not open yet. A byte with a parity error is passed on as it came.</summary>
    public static SerialPort Create(string name, LineSettings line) =>
        new(name, line.Baud, line.Parity, line.DataBits, line.StopBits) { ParityReplace = 0 };

    /// <exception cref="PortException">The port cannot be opened, and has been disposed of.</exception>
    public static void Open(SerialPort port)
    {
        try
        {
            port.Open();
        }
        catch (Exception e) when (e is IOException or UnauthorizedAccessException or ArgumentException or InvalidOperationException)
        {
            port.Dispose();
            throw new PortException(WhyNotOpened(port.PortName, e), e);
        }
    }

    /// <summary>Whether this is how a read or a write says that the port was closed or unplugged.</summary>
    public static bool IsLoss(Exception failure) =>
        failure is IOException or InvalidOperationException or UnauthorizedAccessException or OperationCanceledException;

    /// <summary>Reads or sets modem lines. A pseudo-terminal has none, and is always ready.</summary>
    public static bool OnModemLines(Func<bool> use)
    {
        try
        {
            return use();
        }
        catch (Exception e) when (IsLoss(e))
        {
            return true;
        }
    }

    private static string WhyNotOpened(string name, Exception failure)
    {
        var exists = OperatingSystem.IsWindows()
            ? SerialPort.GetPortNames().Contains(name, StringComparer.OrdinalIgnoreCase)
            : File.Exists(name);
        if (!exists)
            return $"The serial port {name} does not exist. `vprinter doctor` lists the ports.";
        var why = failure.GetBaseException().Message.TrimEnd('.');
        var orGroup = OperatingSystem.IsWindows() ? "" : ", or add this user to the dialout group";
        return $"The serial port {name} cannot be opened ({why}). Close the program that holds it{orGroup}.";
    }
}
