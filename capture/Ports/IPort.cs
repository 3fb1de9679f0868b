namespace VirtualPrinter.Capture;

/// <summary>A way for tills to reach a printer. It gives each connection to <see cref="Connection.Serve"/> as a pipe.</summary>
internal interface IPort : IDisposable
{
    string Transport { get; }

    string Address { get; }

    /// <summary>Why tills cannot use it just now.</summary>
    string? Fault { get; }

    /// <summary>What its owner should know about who can use it.</summary>
    string? Note => null;

    /// <summary>Serves until told to stop, and completes when its connections have been stored.</summary>
    Task Run(CancellationToken stopping);
}

/// <summary>A port cannot be opened. The message is one line with the cause and the remedy.</summary>
internal sealed class PortException(string message, Exception? cause = null) : Exception(message, cause);
