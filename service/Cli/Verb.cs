using System.CommandLine;

namespace VirtualPrinter.Service;

/// <summary>A subcommand, with examples for its help. It has <see cref="Run"/>, <see cref="RunAsync"/> or verbs under it.</summary>
internal sealed class Verb(string name, string description) : System.CommandLine.Command(name, description)
{
    public required string[] Examples { get; init; }

    /// <summary>Its arguments and options, in the order of its help.</summary>
    public System.CommandLine.Symbol[] Parts
    {
        init
        {
            foreach (var part in value)
            {
                if (part is Option option)
                    Add(option);
                else
                    Add((Argument)part);
            }
        }
    }

    public Func<ParseResult, int> Run
    {
        init => SetAction(value);
    }

    public Func<ParseResult, Task<int>> RunAsync
    {
        init => SetAction(value);
    }

    /// <summary>A verb that only groups others, and shows all their examples.</summary>
    public static Verb Family(string name, string description, Verb[] members, Option? sharedOption = null)
    {
        var family = new Verb(name, description) { Examples = [.. members.SelectMany(member => member.Examples)] };
        if (sharedOption is not null)
        {
            sharedOption.Recursive = true;
            family.Add(sharedOption);
        }

        foreach (var member in members)
            family.Add(member);
        return family;
    }
}
