//! `simdcss sql`, which prints the script of [`simdcss::tables::sql`].

use std::process::ExitCode;

use super::describe::print;
use crate::run::Outcome;

/// Print SQL for DuckDB that opens the tables, and joins each page to its stylesheets
#[derive(clap::Args)]
#[command(after_help = "\
The script makes a view of each table but `properties`, and:
  visits        Each time that a page was captured
  page_sheets   The sheets of each visit, through links, redirects, revisits and @import
  page_routes   Each way to those sheets, with its media, and the links that lead to none
  page_urls     The images, fonts and other URLs in those sheets

Example:
  simdcss table all -o tables crawl/*.warc.gz
  simdcss sql tables > pages.sql
  duckdb -init pages.sql")]
pub struct Sql {
    /// The folder of `table all`, or a URI or pattern such as 's3://bucket/parts/*' [default: print only the join]
    folder: Option<String>,
}

impl Sql {
    pub fn run(&self) -> ExitCode {
        match simdcss::tables::sql::script(self.folder.as_deref()) {
            Ok(script) => print(|out| out.write_all(script.as_bytes())),
            Err(error) => Outcome::refusal(error).status(0),
        }
    }
}
