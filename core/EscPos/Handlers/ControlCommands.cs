namespace VirtualPrinter.EscPos;

/// <summary>Resets, device selection, macros, and what is not understood.</summary>
internal static class ControlCommands
{
    public static void Initialise(EscPosInterpreter printer, ReadOnlySpan<byte> command)
    {
        if (printer.HasPendingLine)
            printer.Report(Problem.Unprinted, "A reset discards a line that was never printed.");
        ClearBuffers(printer, command);
        var powerOn = printer.Profile.PowerOn;
        printer.Settings = printer.Settings.Counter is { } counter ? powerOn with { Counter = counter } : powerOn;
        printer.Forget(Slots.Transient);
        printer.Host?.Tell(new ResetOptions());
    }

    /// <summary>A software reset: as ESC @, and the macro and downloaded graphics go too.</summary>
    public static void Restart(EscPosInterpreter printer)
    {
        Initialise(printer, []);
        printer.Memory = Store.Empty;
    }

    public static void ClearBuffers(EscPosInterpreter printer, ReadOnlySpan<byte> command)
    {
        PageCommands.Leave(printer, command);
        printer.Draw(new DiscardLine());
        printer.EndLine();
    }

    public static void SelectDevice(EscPosInterpreter printer, ReadOnlySpan<byte> command)
    {
        var selectsPrinter = command.Switch(2);
        if (printer.Settings.Deselected == selectsPrinter)
            printer.Settings = printer.Settings with { Deselected = !selectsPrinter };
        printer.Explain($"{(selectsPrinter ? "Select the printer" : "Deselect the printer: it ignores what follows")}");
    }

    public static void DefineMacro(EscPosInterpreter printer, ReadOnlySpan<byte> _)
    {
        if (printer.IsExpanding)
            return;
        if (printer.MacroBeingDefined is { } macro)
            printer.Remember(Slots.Macro, new([.. macro]));
        printer.MacroBeingDefined = printer.MacroBeingDefined is null ? [] : null;
        printer.Explain($"{(printer.MacroBeingDefined is null ? "End" : "Start")} the macro");
    }

    public static void RunMacro(EscPosInterpreter printer, ReadOnlySpan<byte> command)
    {
        var times = command[2];
        printer.Explain($"Run the macro {times} times");
        if (printer.MacroBeingDefined is not null)
        {
            // Running a macro while defining one abandons the definition.
            printer.MacroBeingDefined = null;
            printer.Forget(Slots.Macro);
        }
        else if (printer.Recall(Slots.Macro) is { Bytes.Length: > 0 } macro)
        {
            var runs = 0;
            while (runs < times && printer.Expand(macro.Bytes))
                runs++;
        }
        else
            printer.Report(Problem.NothingStored, "No macro is defined.");
    }

    public static void Unknown(EscPosInterpreter printer, ReadOnlySpan<byte> command)
    {
        if (printer.Diagnostics is not { IsFull: false })
            return;
        var name = Mnemonics.Spell(command[..Math.Min(command.Length, 3)]);
        var bytesAre = command.Length == 1 ? "byte is" : "bytes are";
        printer.Report(Problem.Unknown, $"{name} is not a known command; {command.Length} {bytesAre} skipped.");
        printer.Explain($"Unknown command {name}, skipped");
    }

    public static void NotDrawn(EscPosInterpreter printer, ReadOnlySpan<byte> command) =>
        printer.Report(Problem.NotDrawn, $"What {Mnemonics.Spell(command[..3])} does to the paper is not drawn.");
}
