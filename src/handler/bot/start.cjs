// For a host that is set to run this path. A new one runs index.js, and this folder may then be deleted.
require('../../../index.js');
