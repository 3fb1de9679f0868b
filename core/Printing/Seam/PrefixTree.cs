namespace VirtualPrinter.Printing;

/// <summary>Finds a language's commands by their first bytes. The longest prefix that names a command wins.</summary>
internal sealed class PrefixTree<T>
    where T : TableCommand
{
    private readonly Node root = new();

    public PrefixTree(IEnumerable<T> commands)
    {
        foreach (var command in commands)
            Reach(command.Prefix).Command = command;
    }

    /// <summary>Puts a command in the place of all that begin with its prefix.</summary>
    public void Replace(byte[] prefix, T command)
    {
        var node = Reach(prefix);
        node.Command = command;
        node.Children = null;
    }

    /// <param name="input">The stream from the next command on.</param>
    /// <param name="needsMore">Whether the input ends where a further byte could name another command.</param>
    public T? Find(ReadOnlySpan<byte> input, out bool needsMore)
    {
        var node = root;
        T? found = null;
        for (var depth = 0; depth < input.Length && node?.Children is not null; depth++)
        {
            node = node.Children[input[depth]];
            found = node?.Command ?? found;
        }

        needsMore = node?.Children is not null;
        return found;
    }

    private Node Reach(byte[] prefix)
    {
        var node = root;
        foreach (var next in prefix)
        {
            node.Children ??= new Node?[256];
            node = node.Children[next] ??= new();
        }

        return node;
    }

    private sealed class Node
    {
        public T? Command { get; set; }

        public Node?[]? Children { get; set; }
    }
}
