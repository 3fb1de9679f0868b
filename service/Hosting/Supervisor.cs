namespace VirtualPrinter.Service;

/// <summary>Who started the host, and so who tells it to stop.</summary>
internal enum Supervisor
{
    /// <summary>A command or a test in this process.</summary>
    Caller,

    /// <summary>A person or a script, with Ctrl+C or SIGTERM.</summary>
    Signals,
    Systemd,
    Windows,
}

internal static class Supervisors
{
    /// <summary>The usual test for systemd looks at the parent process, which a hardened unit hides.</summary>
    public static Supervisor OfProcess =>
        !OperatingSystem.IsWindows() && Environment.GetEnvironmentVariable("NOTIFY_SOCKET") is not null
            ? Supervisor.Systemd
            : Supervisor.Signals;

    /// <summary>At boot an address may not be ready, and nobody is there to read an error.</summary>
    public static bool WaitsForPorts(this Supervisor supervisor) => supervisor is Supervisor.Systemd or Supervisor.Windows;
}
