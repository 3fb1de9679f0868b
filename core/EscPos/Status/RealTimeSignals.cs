namespace VirtualPrinter.EscPos;

/// <summary>
/// Puts real-time pulses and beeps into a job. The device acts on them wherever they stand in the stream, so they are
/// found here as it finds them, in the raw bytes, and by the same rule.
/// </summary>
internal sealed class RealTimeSignals
{
    private const int Silence = 0;

    private readonly RealTimeScanner scanner = new();

    /// <summary>What a real-time command makes this printer do, if anything.</summary>
    public static MarkKind? Of(RealTimeCommand command, Profile model, PrintSettings settings) =>
        command.Kind switch
        {
            RealTimeKind.Pulse when model.Has(command.Spec) && !settings.RealTimePulseOff => MarkKind.Pulse,
            RealTimeKind.ShortPulse when model.Quirks.ShortDrawerPulse => MarkKind.Pulse,
            RealTimeKind.Buzzer when model.Has(command.Spec) && command.Argument != Silence => MarkKind.Beep,
            _ => null,
        };

    /// <summary>Takes each command's bytes before it runs. A macro's bytes do not arrive again when it is run.</summary>
    public void Mark(Interpreter printer, ReadOnlySpan<byte> bytes)
    {
        while (!bytes.IsEmpty && !printer.IsExpanding)
        {
            bytes = bytes[scanner.Scan(bytes, out var command)..];
            if (command is null || Of(command, printer.Profile, printer.Settings) is not { } signal)
                continue;
            printer.Did(Effect.Signal);
            printer.Draw(new AddMark(signal));
        }
    }
}
