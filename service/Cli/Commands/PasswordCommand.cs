using System.CommandLine;
using System.Text;

namespace VirtualPrinter.Service;

/// <summary>password: makes a user's entry for the config file.</summary>
internal sealed class PasswordCommand(Terminal terminal)
{
    private readonly Argument<string> name = new("name") { Description = "The user's name" };
    private readonly Option<string> role = Flags
        .Text("--role", "auditor|operator", "auditor, who can only read, if absent")
        .AcceptOnlyFromAmong("auditor", "operator");

    public Verb Define() =>
        new("password", "Make a web.users entry for the config file; the password is asked for, or read from standard input")
        {
            Examples = ["password audit", "password manager --role operator"],
            Parts = [name, role],
            Run = Run,
        };

    private int Run(ParseResult parsed)
    {
        var user = parsed.GetValue(name)!;
        var roleName = parsed.GetValue(role) ?? "auditor";
        PrinterConfig.RequireName(user, "name");
        var password = Console.IsInputRedirected ? Encoding.UTF8.GetString(terminal.ReadAll("-")).TrimEnd('\r', '\n') : Ask();
        if (password.Length < Passwords.ShortestLength)
            throw new InputException($"A password has at least {Passwords.ShortestLength} characters.");
        terminal.Out.WriteLine($$"""{ "name": "{{user}}", "role": "{{roleName}}", "passwordHash": "{{Passwords.Hash(password)}}" }""");
        return ExitCode.Ok;
    }

    private string Ask()
    {
        terminal.Error.Write("Password: ");
        var typed = "";
        while (Console.ReadKey(intercept: true) is { Key: not ConsoleKey.Enter } key)
            typed = key.Key == ConsoleKey.Backspace ? typed[..Math.Max(0, typed.Length - 1)] : typed + key.KeyChar;
        terminal.Error.WriteLine();
        return typed;
    }
}
