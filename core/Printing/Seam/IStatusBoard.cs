namespace VirtualPrinter.Printing;

/// <summary>How a language's status port is asked. It is the TCP port after the one that takes jobs.</summary>
/// <param name="Number">Where the hardware has it.</param>
/// <param name="Request">What hosts send to it.</param>
/// <param name="FirstBytes">The bytes that a request may begin with.</param>
/// <param name="Poll">What asks for the same status among a printer's jobs.</param>
internal sealed record StatusPortRules(int Number, byte[] Request, byte[] FirstBytes, byte[] Poll)
{
    /// <summary>Where the hardware takes jobs.</summary>
    public int JobPort => Number - 1;
}

/// <summary>The status that all of one printer's connections share, such as a count of finished work. It is used under one lock.</summary>
internal interface IStatusBoard
{
    StatusPortRules Port { get; }

    /// <summary>Whether the next network connection is sent a <see cref="Report"/> unasked.</summary>
    Greeting Greeting { get; }

    /// <summary>What the last <see cref="Adopt"/> said of the real printer.</summary>
    DeviceState? RealState { get; }

    /// <param name="mechanism">Takes the requests that concern the whole printer, such as a drawer pulse.</param>
    /// <param name="isOnNetwork">Whether replies are framed as a network card frames them.</param>
    IResponder NewResponder(Action<HostRequest> mechanism, bool isOnNetwork);

    /// <summary>The printer's status as its network card gives it.</summary>
    Reply Report(DeviceState state);

    /// <summary>A real printer's status as a network card gives it; null if the reply holds none.</summary>
    Reply? Report(byte[] realReply);

    /// <summary>Whether a real printer's reply counts work as finished that no till has yet been told of.</summary>
    bool Confirms(byte[] realReply);

    /// <summary>Takes over the count and the state in a real printer's reply, which a till is now told.</summary>
    void Adopt(byte[] realReply);

    /// <summary>As after switching off and on.</summary>
    void Reset();
}
