namespace VirtualPrinter.Printing;

/// <summary>What a real-time command asks of the printer's buffer.</summary>
internal enum BufferAction
{
    None,

    /// <summary>Clear a cutter error, and print on.</summary>
    Recover,

    /// <summary>If there is a cutter error, clear it and the buffer.</summary>
    RecoverAndClear,

    /// <summary>Empty the buffer, and clear a cutter error if there is one.</summary>
    Clear,
}

/// <summary>A command that acts as soon as its last byte arrives.</summary>
internal abstract record RealTimeRequest(BufferAction Action);

/// <summary>One connection's side of a language that runs ahead of the interpreter, and what the till has asked to be told.</summary>
internal interface IResponder
{
    /// <summary>Whether the till has asked to be told of changes.</summary>
    bool SendsUnasked { get; }

    /// <summary>Reads up to the end of the next real-time command, or all of the input, and returns how far.</summary>
    /// <param name="input">The next bytes of the stream.</param>
    /// <param name="request">The command that they complete, if the model has it.</param>
    int Scan(ReadOnlySpan<byte> input, out RealTimeRequest? request);

    /// <summary>Carries out a real-time command, apart from its <see cref="BufferAction"/>, and returns its reply if it has one.</summary>
    Reply? Answer(RealTimeRequest request, DeviceState state, PrintSettings settings);

    /// <summary>Carries out a queued command's request, and returns its reply if it has one.</summary>
    Reply? Handle(HostRequest request);

    /// <summary>What the till hears, unasked, of a change of state.</summary>
    IEnumerable<Reply> Notices(DeviceState before, DeviceState after);
}
