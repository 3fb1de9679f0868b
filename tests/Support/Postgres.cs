using System.Net;
using System.Net.Sockets;
using VirtualPrinter.Central;

namespace VirtualPrinter.Tests;

/// <summary>A PostgreSQL server of the tests' own, on loopback. It starts when first asked for a database.</summary>
public sealed class Postgres : IDisposable
{
    public const string Tool = "pg_ctl";
    public const string Password = "s3cret-for-tests";

    private readonly Scratch scratch = new();
    private readonly int port = FreePort();
    private bool isCreated;
    private int databases;

    /// <summary>Extra server settings, as -c options.</summary>
    public string Settings { get; init; } = "";

    public static int FreePort()
    {
        using var listener = new TcpListener(IPAddress.Loopback, 0);
        listener.Start();
        return ((IPEndPoint)listener.LocalEndpoint).Port;
    }

    /// <returns>Its owner's connection string.</returns>
    public string NewDatabase()
    {
        lock (scratch)
        {
            if (!isCreated)
                Create();
            using var admin = new Centre(Connection("postgres"));
            admin.Execute($"CREATE DATABASE test{++databases}");
            return Connection($"test{databases}");
        }
    }

    public void Start() =>
        Run(
            Tool,
            "start",
            "-w",
            "-D",
            scratch["db"],
            "-l",
            scratch["log"],
            "-o",
            $"-p {port} -c listen_addresses=127.0.0.1 -c unix_socket_directories= {Settings}"
        );

    /// <summary>Stops it as a crash would, with no checkpoint.</summary>
    public void Crash() => Run(Tool, "stop", "-w", "-m", "immediate", "-D", scratch["db"]);

    public void Dispose()
    {
        if (File.Exists(scratch["db/postmaster.pid"]))
            Crash();
        scratch.Dispose();
    }

    /// <summary>The program and arguments that run a tool as a user other than root, which PostgreSQL and PgBouncer refuse to be.</summary>
    internal static (string Program, string[] Arguments) Unprivileged(string tool, params string[] arguments) =>
        Environment.IsPrivilegedProcess
            ? ("setpriv", ["--reuid=postgres", "--regid=postgres", "--clear-groups", "env", "-C", "/", Tools.Find(tool)!, .. arguments])
            : (tool, arguments);

    private static void Run(string tool, params string[] arguments)
    {
        var command = Unprivileged(tool, arguments);
        Tools.Run(command.Program, command.Arguments);
    }

    private string Connection(string database) => $"Host=127.0.0.1;Port={port};Database={database};Username=owner;Password={Password}";

    private void Create()
    {
        var passwordFile = scratch.Write("password", Password);
        if (Environment.IsPrivilegedProcess)
            Tools.Run("chown", "-R", "postgres", scratch.Folder);
        Run(
            "initdb",
            "-D",
            scratch["db"],
            "-U",
            "owner",
            "--pwfile",
            passwordFile,
            "-A",
            "scram-sha-256",
            "-E",
            "UTF8",
            "--no-locale",
            "--no-sync"
        );
        Start();
        isCreated = true;
    }
}
