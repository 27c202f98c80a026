//! `mbq read`.

use std::sync::mpsc;
use std::thread;

use anyhow::{Context, Result};

use super::shared::{Exit, Report, connect, setup};
use crate::acquire::{Poller, Record};
use crate::cli::args::Read;
use crate::client::Client;
use crate::config::{Bus, Target};
use crate::stop::Stop;

pub fn run(args: &Read, stop: &Stop) -> Result<Exit> {
    let targets = Target::several(&args.target.text)?;
    let buses = setup::config(&targets, &args.link, &args.map)?.buses_to_read(targets, &args.points)?;
    let mut report = Report::new(&buses, &args.output, stop)?;
    let mut clients = connect::clients(&buses, stop)?;
    if let [client] = &mut clients[..] {
        read(&buses[0], client, |record| report.take(0, record));
    } else {
        read_side_by_side(&buses, clients, &mut report)?;
    }
    report.finish()
}

fn read(bus: &Bus, client: &mut Client, deliver: impl FnMut(Record)) {
    Poller::new(&bus.target.text, &bus.devices, client.now()).read_once(client, deliver);
}

fn read_side_by_side(buses: &[Bus], clients: Vec<Client>, report: &mut Report) -> Result<()> {
    let (sender, records) = mpsc::sync_channel(0);
    thread::scope(|scope| {
        for (index, (bus, mut client)) in buses.iter().zip(clients).enumerate() {
            let sender = sender.clone();
            let work = move || read(bus, &mut client, |record| drop(sender.send((index, record))));
            thread::Builder::new().spawn_scoped(scope, work).context("cannot start a thread for each target")?;
        }
        drop(sender);
        records.into_iter().for_each(|(index, record)| report.take(index, record));
        Ok(())
    })
}
