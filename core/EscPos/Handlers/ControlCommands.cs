namespace VirtualPrinter.EscPos;

/// <summary>Resets, device selection, macros, and what is not understood.</summary>
internal static class ControlCommands
{
    public static void Initialise(EscPosInterpreter p, ReadOnlySpan<byte> c)
    {
        if (p.HasPendingLine)
            p.Report(Problem.Unprinted, "A reset discards a line that was never printed.");
        ClearBuffers(p, c);
        p.Settings = p.Settings.Counter is { } counter ? p.Profile.PowerOn with { Counter = counter } : p.Profile.PowerOn;
        p.Forget(Slots.Transient);
        p.Host?.Tell(new ResetOptions());
    }

    /// <summary>A software reset: as ESC @, and the macro and downloaded graphics go too.</summary>
    public static void Restart(EscPosInterpreter p)
    {
        Initialise(p, []);
        p.Memory = Store.Empty;
    }

    public static void ClearBuffers(EscPosInterpreter p, ReadOnlySpan<byte> c)
    {
        PageCommands.Leave(p, c);
        p.Draw(new DiscardLine());
        p.EndLine();
    }

    public static void SelectDevice(EscPosInterpreter p, ReadOnlySpan<byte> c)
    {
        if (p.Settings.Deselected == c.Switch(2))
            p.Settings = p.Settings with { Deselected = !c.Switch(2) };
        p.Explain($"{(c.Switch(2) ? "Select the printer" : "Deselect the printer: it ignores what follows")}");
    }

    public static void DefineMacro(EscPosInterpreter p, ReadOnlySpan<byte> _)
    {
        if (p.IsExpanding)
            return;
        if (p.MacroBeingDefined is { } macro)
            p.Remember(Slots.Macro, new([.. macro]));
        p.MacroBeingDefined = p.MacroBeingDefined is null ? [] : null;
        p.Explain($"{(p.MacroBeingDefined is null ? "End" : "Start")} the macro");
    }

    public static void RunMacro(EscPosInterpreter p, ReadOnlySpan<byte> c)
    {
        p.Explain($"Run the macro {c[2]} times");
        if (p.MacroBeingDefined is not null)
        {
            // Running a macro while defining one abandons the definition.
            p.MacroBeingDefined = null;
            p.Forget(Slots.Macro);
        }
        else if (p.Recall(Slots.Macro) is { Bytes.Length: > 0 } macro)
        {
            var runs = 0;
            while (runs < c[2] && p.Expand(macro.Bytes))
                runs++;
        }
        else
            p.Report(Problem.NothingStored, "No macro is defined.");
    }

    public static void Unknown(EscPosInterpreter p, ReadOnlySpan<byte> c)
    {
        if (p.Diagnostics is not { IsFull: false })
            return;
        var name = Mnemonics.Spell(c[..Math.Min(c.Length, 3)]);
        p.Report(Problem.Unknown, $"{name} is not a known command; {c.Length} {(c.Length == 1 ? "byte is" : "bytes are")} skipped.");
        p.Explain($"Unknown command {name}, skipped");
    }

    public static void NotDrawn(EscPosInterpreter p, ReadOnlySpan<byte> c) =>
        p.Report(Problem.NotDrawn, $"What {Mnemonics.Spell(c[..3])} does to the paper is not drawn.");

    public static void Bematech(EscPosInterpreter p, ReadOnlySpan<byte> _) =>
        p.Report(Problem.NotEscPos, "This is a command of Bematech's dialect; others in this job may be misread.");
}
