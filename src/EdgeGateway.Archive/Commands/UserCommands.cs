using System.CommandLine;
using EdgeGateway.Archive.Login;
using EdgeGateway.Signals;

namespace EdgeGateway.Archive.Commands;

internal static class UserCommands
{
    private static readonly Argument<string> Name = new("NAME") { Description = "The user's name. Letter case does not matter." };
    private static readonly Option<bool> NoPassword = new("--no-password") { Description = "The user logs in by link only." };

    public static Command Create() => new("user", "Manage who may log in.")
    {
        Define(
            new("add", "Add a user. The password is asked for, or read from standard input.") { Name, NoPassword },
            async (accounts, line, cancellation) =>
                await accounts.AddAsync(line.GetRequiredValue(Name), line.GetValue(NoPassword) ? null : await ReadPasswordAsync(cancellation), cancellation),
            create: true),
        Define(
            new("password", "Set a user's password, and end their sessions.") { Name },
            async (accounts, line, cancellation) => await accounts.SetPasswordAsync(line.GetRequiredValue(Name), await ReadPasswordAsync(cancellation), cancellation)),
        Define(
            new("link", $"Print a link that logs in once, within {Accounts.LinkLifetime.TotalMinutes} minutes.") { Name },
            async (accounts, line, cancellation) => Console.WriteLine(LoginRoutes.LinkTo(PageOf(line), await accounts.CreateLinkAsync(line.GetRequiredValue(Name), cancellation)))),
        Define(
            new("remove", "Remove a user, and end their sessions.") { Name },
            (accounts, line, cancellation) => accounts.RemoveAsync(line.GetRequiredValue(Name), cancellation)),
        Define(
            new("list", "List the users."),
            async (accounts, _, cancellation) => Array.ForEach(await accounts.NamesAsync(cancellation), Console.WriteLine)),
    };

    private static Command Define(Command command, Func<Accounts, ParseResult, CancellationToken, Task> action, bool create = false)
    {
        command.SetAction(async (line, cancellation) =>
        {
            await using var database = await line.OpenDatabaseAsync(cancellation, create);
            await action(new(database.Source, TimeProvider.System), line, cancellation);
        });
        return command.WithCommonOptions();
    }

    private static Uri PageOf(ParseResult line) =>
        line.Settings() is { PublicUrl: null, Data: { } folder } && ServedFolder.Read(folder, ServedFolder.PageAddress) is { } served ? new(served) : line.Settings().Page();

    private static async Task<string> ReadPasswordAsync(CancellationToken cancellation) => await Secrets.ReadAsync("Password", isNew: true, cancellation)
        ?? throw new UserException("Standard input holds no password. To log in by link only, add the user with --no-password.");
}
