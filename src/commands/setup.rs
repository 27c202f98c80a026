//! What the commands share before their own work begins.

use std::sync::Arc;

use anyhow::Result;

use super::exit::Failed;
use super::{connect, explain};
use crate::acquire::{Poller, Selection};
use crate::cli::args::Read;
use crate::cli::{Catalogue, Connection, FormatArgs, LinkArgs, Target, WithMap};
use crate::client::{self, Client};
use crate::link::Endpoint;
use crate::output::{Columns, Format, Printer};
use crate::protocol::{Request, Unit};
use crate::simulator::demo_map;

/// The map that was asked for, or else the demo's own if that is the target.
pub fn catalogue(targets: &[Target], link: &LinkArgs, map: &WithMap) -> Result<Catalogue> {
    let is_demo = targets.iter().all(|target| target.endpoint == Endpoint::Demo);
    Ok(Catalogue::new(map.load()?.or_else(|| is_demo.then(demo_map)), &map.values, link))
}

/// Targets, and the points to read from each of their units.
pub struct Reading {
    /// Never empty.
    pub connections: Vec<Connection>,
    pub selections: Vec<Arc<Selection>>,
    pub catalogue: Catalogue,
}

impl Reading {
    pub fn new(targets: Vec<Target>, points: &[String], link: &LinkArgs, map: &WithMap) -> Result<Self> {
        let catalogue = catalogue(&targets, link, map)?;
        let connections: Vec<_> =
            targets.into_iter().map(|target| catalogue.connection(link, target)).collect::<Result<_, _>>()?;
        let selections = catalogue.selections(points, &connections[0].units, connections[0].limits)?;
        Ok(Self { connections, selections, catalogue })
    }

    pub fn of_several(args: &Read) -> Result<Self> {
        Self::new(Target::several(&args.target.text)?, &args.points, &args.link, &args.map)
    }

    /// A poller for each target, in order.
    pub fn pollers(&self) -> Result<Vec<Poller>> {
        let several = self.connections.len() > 1;
        if several {
            allow_many_files();
        }
        let poller = |connection: &Connection| {
            Ok(Poller::new(connect::client_among(connection, several)?, &connection.target.text, &self.selections))
        };
        self.connections.iter().map(poller).collect()
    }

    pub fn printer(&self, output: &FormatArgs) -> Printer {
        let format = output.chosen().unwrap_or(Format::Table);
        let targets = self.connections.iter().map(|connection| connection.target.text.as_str());
        let units = self.selections.iter().map(|selection| (selection.unit, &*selection.points));
        let has_columns = matches!(format, Format::Table | Format::Csv);
        Printer {
            format,
            detail: output.detail,
            columns: if has_columns { Columns::new(targets, units) } else { Columns::default() },
        }
    }
}

/// Each target takes a file descriptor, and the usual soft limit is 1024. If it cannot be raised,
/// the targets beyond it say so.
fn allow_many_files() {
    #[cfg(unix)]
    {
        use rustix::process::{Resource, Rlimit, getrlimit, setrlimit};
        let Rlimit { maximum, .. } = getrlimit(Resource::Nofile);
        let _ = setrlimit(Resource::Nofile, Rlimit { current: maximum, maximum });
    }
}

/// One unit of one target, for the commands that make a few requests of their own.
pub struct Device {
    pub connection: Connection,
    pub unit: Unit,
    pub client: Client,
}

impl Device {
    pub fn new(connection: Connection) -> Result<Self> {
        Ok(Self { unit: connection.single_unit()?, client: connect::client(&connection)?, connection })
    }

    /// The PDU of the normal reply.
    pub fn ask(&mut self, request: &Request) -> Result<Vec<u8>, Failed> {
        self.client.transact(self.unit, request).map_err(|error| self.explain(request, &error))
    }

    pub fn explain(&self, request: &Request, error: &client::Error) -> Failed {
        explain::failed(&self.connection, self.unit, request, error, None)
    }

    /// As [`Device::ask`] for something optional: `Ok(Err(..))` if the device refuses or ignores it.
    pub fn ask_optional(&mut self, request: &Request) -> Result<Result<Vec<u8>, Failed>, Failed> {
        match self.ask(request) {
            Err(failed) if failed.is_final() => Err(failed),
            outcome => Ok(outcome),
        }
    }

    /// Sends a request that changes something. There is no reply to a broadcast, or with `no_reply`.
    pub fn command(&mut self, request: &Request, no_reply: bool) -> Result<Option<Vec<u8>>, Failed> {
        if !no_reply && (request.only_reads() || !self.connection.settings.is_broadcast(self.unit)) {
            return self.ask(request).map(Some);
        }
        self.client.post(self.unit, request).map(|()| None).map_err(|error| self.explain(request, &error))
    }
}
