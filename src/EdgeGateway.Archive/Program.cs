using System.CommandLine;
using EdgeGateway.Archive.Commands;
using EdgeGateway.Cli;

return await CommandRunner.RunAsync(
    new RootCommand("Receives recordings from gateways, keeps them in PostgreSQL and shows them on a web page.")
    {
        ServeCommand.Create(),
        RecordingCommands.List(),
        RecordingCommands.Export(),
        UserCommands.Create(),
        SettingsCommand.Create(),
    },
    args);
